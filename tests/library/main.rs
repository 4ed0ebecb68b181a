//! The library, through its public interface.

#[path = "../support/deadline.rs"]
mod deadline;
#[path = "../support/mod.rs"]
mod support;

mod archive;
mod cell;
mod decode;
mod details;
mod ds;
mod editing;
mod encode;
mod filter;
mod format;
mod gamecube;
mod huffman;
mod nlz;
mod open;
mod peers;
mod render;
mod reuse;
mod scan;
mod size_table;
mod tree;
mod wii_u;
mod writers;
#[cfg(feature = "zstd")]
mod zstd;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
