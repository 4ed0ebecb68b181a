//! A Nintendo DS ROM: a header, the code of two processors, and a file system.
//!
//! Its members have the names that users of ndstool know. Several of them describe the others, so
//! the writer changes those too: the header, the overlay tables, `arm9.bin` and the banner.

mod arrange;
mod banner;
mod cautions;
mod crc;
mod header;
mod ids;
mod members;
mod new_header;
mod overlays;
mod pieces;
mod read;
mod rom;
mod section;
mod sharing;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::layout::Layout;
use crate::format::entries::nlz;

pub(super) const LAYOUT: Layout = Layout {
    detect: header::describe,
    image_suffix: Some(".nds"),
    has_dependent_members: true,
    records_directories: true,
    member_compression: Some(&nlz::FORMAT),
    ..Layout::named("nds", "NDS")
};

/// The folder for the files that have names.
const DATA: &str = "data";
/// The folder for those that are neither named nor overlays.
const UNNAMED: &str = "unnamed";
