//! SARC: a flat table sorted by name hash, in either byte order.

mod alignment;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

const ENTRY: u64 = 16;
