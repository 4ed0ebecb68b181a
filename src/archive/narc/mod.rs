//! NARC: the file system of the DS, in three sections. Its members may have no names.

mod read;
mod sections;
mod tables;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::layout::{Layout, Magic};
use crate::format::entries::nlz;

pub(super) const LAYOUT: Layout = Layout {
    magics: &[Magic { bytes: b"NARC", description: "a NARC archive" }],
    records_directories: true,
    member_compression: Some(&nlz::FORMAT),
    ..Layout::named("narc", "NARC")
};

/// Of the names, and of each member, on the DS.
const LEAST_ALIGNMENT: u64 = 4;
/// The most that old positions are taken to ask for. Games for the 3DS use 16 or 128.
const MAX_ALIGNMENT: u64 = 0x2000;

mod header {
    use crate::view::Field;

    pub const SIZE: u64 = 16;
    /// The magic, a byte order mark and a version.
    pub const USUAL_START: &[u8] = b"NARC\xFE\xFF\0\x01";
    pub const FILE_SIZE: Field = Field::u32(0x08);
    pub const HEADER_SIZE: Field = Field::u16(0x0C);
    pub const SECTION_COUNT: Field = Field::u16(0x0E);
}

/// What each section starts with.
mod section {
    use crate::view::Field;

    pub const HEADER_SIZE: u64 = 8;
    pub const MEMBERS_MAGIC: &[u8] = b"BTAF";
    pub const NAMES_MAGIC: &[u8] = b"BTNF";
    pub const DATA_MAGIC: &[u8] = b"GMIF";
    /// With this header.
    pub const SECTION_SIZE: Field = Field::u32(4);
}

/// The start of the section of members.
mod members {
    use crate::view::Field;

    pub const COUNT: Field = Field::u16(0);
    /// Where the first one's record is.
    pub const FIRST: u64 = 4;
}
