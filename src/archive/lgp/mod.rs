//! LGP: a flat table. Members whose names repeat get their directories from a second one.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

const HEADER: u64 = 16;
const NAME: u64 = 20;
const ENTRY: u64 = 27;
const LOOKUP_TABLE: u64 = 3600;
const CONFLICT: u64 = 130;
