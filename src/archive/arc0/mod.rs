//! ARC0: tables of directories, files and names, each in a Level-5 container.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

const DIRECTORY: u64 = 20;
const FILE: u64 = 16;
