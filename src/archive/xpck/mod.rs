//! XPCK: a flat table, with the names in a Level-5 container. Positions count in 4-byte words.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

const ENTRY: u64 = 12;
