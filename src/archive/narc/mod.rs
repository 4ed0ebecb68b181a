//! NARC: a table of members by index, then folders that name runs of them, if any do.

mod read;
mod sections;
mod tables;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::layout::{Layout, Magic};
use crate::format::entries::nlz;

pub(super) const LAYOUT: Layout = Layout {
    name: "narc",
    title: "NARC",
    magics: &[Magic { bytes: b"NARC", description: "a NARC archive" }],
    detect: |_| None,
    records_directories: true,
    has_both_byte_orders: false,
    allows_dot_root: false,
    has_named_root: false,
    prefers_utf8: false,
    member_compression: Some(&nlz::FORMAT),
    load_alignment: |_| None,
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

/// In the section of members, after their count.
mod member {
    use crate::view::Field;

    pub const COUNT: Field = Field::u16(0);
    /// Where the first one is.
    pub const FIRST: u64 = 4;
    pub const SIZE: u64 = 8;
    pub const DATA_START: Field = Field::u32(0);
    pub const DATA_END: Field = Field::u32(4);
}

/// In the section of names, before the folders' lists.
mod folder {
    use crate::view::Field;

    pub const SIZE: u64 = 8;
    pub const LIST_START: Field = Field::u32(0);
    pub const FIRST_MEMBER: Field = Field::u16(4);
    /// The root has the number of folders here.
    pub const PARENT_ID: Field = Field::u16(6);

    /// A folder's id is its index plus this. The ids below it are the members'.
    pub const FIRST_ID: u64 = 0xF000;
    pub const MAX_COUNT: u64 = 0x1000;
}

/// In a folder's list: a byte, the name, and a folder's id. A zero byte ends the list.
mod name {
    use crate::view::Field;

    pub const HEADER_SIZE: u64 = 1;
    pub const LENGTH: Field = Field::u8(0).bits(0..7);
    pub const IS_FOLDER: Field = Field::u8(0).bits(7..8);
    /// Counted from the end of the name.
    pub const FOLDER_ID: Field = Field::u16(0);
}

/// What a member without a name is called.
fn numbered(index: u64) -> String {
    format!("{index:04}.bin")
}
