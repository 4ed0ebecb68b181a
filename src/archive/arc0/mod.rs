//! ARC0: tables of directories, files and names, each in a Level-5 container.

mod read;
mod tables;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::layout::{Layout, Magic};
use crate::format::entries::lxp;

pub(super) const LAYOUT: Layout = Layout {
    magics: &[Magic { bytes: header::MAGIC, description: "an ARC0 archive" }],
    records_directories: true,
    member_compression: Some(&lxp::FORMAT),
    ..Layout::named("arc0", "ARC0")
};

/// Of each table, and of each member.
const ALIGNMENT: u64 = 4;

mod header {
    use crate::view::Field;

    pub const SIZE: u64 = 0x48;
    pub const MAGIC: &[u8] = b"ARC0";
    pub const DIRECTORIES_START: Field = Field::u32(0x04);
    pub const HASHES_START: Field = Field::u32(0x08);
    pub const FILES_START: Field = Field::u32(0x0C);
    pub const NAMES_START: Field = Field::u32(0x10);
    pub const DATA_START: Field = Field::u32(0x14);
    pub const DIRECTORY_COUNT: Field = Field::u16(0x18);
    pub const HASH_COUNT: Field = Field::u16(0x1A);
    pub const FILE_COUNT: Field = Field::u32(0x1C);
    /// That of the four tables, decoded, and a little more.
    pub const TABLES_SIZE: Field = Field::u32(0x20);
    pub const SECOND_DIRECTORY_COUNT: Field = Field::u32(0x38);
    pub const SECOND_FILE_COUNT: Field = Field::u32(0x3C);
}

mod directory {
    use crate::view::Field;

    pub const SIZE: u64 = 20;
    pub const PATH_CRC: Field = Field::u32(0);
    /// Its subdirectories are a run of the table of hashes.
    pub const FIRST_HASH: Field = Field::u16(4);
    pub const HASH_COUNT: Field = Field::u16(6);
    pub const FIRST_FILE: Field = Field::u16(8);
    pub const FILE_COUNT: Field = Field::u16(10);
    /// Where the positions of its files' names count from.
    pub const FILE_NAMES_START: Field = Field::u32(12);
    pub const PATH_START: Field = Field::u32(16);
}

mod hash {
    use crate::view::Field;

    pub const SIZE: u64 = 4;
    pub const PATH_CRC: Field = Field::u32(0);
}

mod file {
    use crate::view::Field;

    pub const SIZE: u64 = 16;
    pub const NAME_CRC: Field = Field::u32(0);
    pub const NAME_START: Field = Field::u32(4);
    pub const DATA_START: Field = Field::u32(8);
    pub const DATA_SIZE: Field = Field::u32(12);
}
