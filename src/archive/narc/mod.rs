//! NARC: a table of members by index, then folders that name runs of them, if any do.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

/// A section's magic and size.
const SECTION: u64 = 8;
const MEMBER: u64 = 8;
const FOLDER: u64 = 8;
/// Added to a folder's number wherever that is stored.
const FOLDER_ID: u64 = 0xF000;
