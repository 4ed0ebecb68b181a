//! A GameCube disc image: a header, the apploader, the game's program (a DOL), and a
//! [file system table](super::fst).
//!
//! Its members have the names that Dolphin gives them. A new disc is a patched copy of the
//! original, so the junk between the files is kept, and never has to be generated.

mod arrange;
mod cautions;
mod disc;
mod dol;
mod header;
mod members;
mod read;
mod space;
mod table;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::fst::{Fst, node};
use super::layout::Layout;
use crate::format::entries::nlz;

pub(super) const LAYOUT: Layout = Layout {
    detect: header::describe,
    caution: header::caution,
    image_suffix: Some(".iso"),
    has_dependent_members: true,
    records_directories: true,
    member_compression: Some(&nlz::FORMAT),
    ..Layout::named("gcm", "GCM")
};

const FST: Fst = Fst { has_root_name: false, last_directory_kind: node::KIND.max };

/// The folder for what the table lists.
const FILES: &str = "files";
/// The folder for the rest.
const SYSTEM: &str = "sys";

/// The size of a whole disc.
const CAPACITY: u64 = 1_459_978_240;
/// A read is rounded up to this, and fails if it then passes the end of the image.
const READ_UNIT: u64 = 32;
/// Streamed audio has to start and end on a multiple of this.
const STREAM_BLOCK: u64 = 32 << 10;
