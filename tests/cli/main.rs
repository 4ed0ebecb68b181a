//! The twelve programs, end to end.

#[path = "../support/scratch.rs"]
mod scratch;
#[path = "../support/mod.rs"]
mod support;

mod cell;
mod decoders;
mod encoders;
#[cfg(target_os = "linux")]
mod faults;
mod files;
mod generated;
mod lzscan;
#[cfg(target_os = "linux")]
mod terminal;
mod unarc;

/// `plain` as Yaz0.
fn packed(plain: &[u8]) -> Vec<u8> {
    gamelz::yaz0::encode(plain, gamelz::Level::Fast).unwrap()
}
