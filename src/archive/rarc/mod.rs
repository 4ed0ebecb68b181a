//! RARC: directories that each own a run of entries, which are files or links to directories.

mod read;
mod tables;
mod write;

pub(super) use read::read;
pub(super) use write::write;

/// Where the second header is, from which every offset counts.
const INFO: u64 = 0x20;
const DIRECTORY: u64 = 16;
const ENTRY: u64 = 20;
const IS_DIRECTORY: u64 = 0x02;
