//! RARC: directories that each own a run of entries, which are files or links to directories.

mod read;
mod tables;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::layout::{Layout, Magic};

pub(super) const LAYOUT: Layout = Layout {
    magics: &[
        Magic { bytes: BIG_ENDIAN_MAGIC, description: "a RARC archive" },
        Magic { bytes: LITTLE_ENDIAN_MAGIC, description: "a little-endian RARC archive" },
    ],
    records_directories: true,
    has_both_byte_orders: true,
    has_named_root: true,
    ..Layout::named("rarc", "RARC")
};

const BIG_ENDIAN_MAGIC: &[u8] = b"RARC";
const LITTLE_ENDIAN_MAGIC: &[u8] = b"CRAR";
/// Of each table, and of each member.
const ALIGNMENT: u64 = 32;
/// Where the second header is. Every position counts from there.
const INFO: u64 = header::SIZE;

mod header {
    use crate::view::Field;

    pub const SIZE: u64 = 0x20;
    pub const FILE_SIZE: Field = Field::u32(0x04);
    pub const HEADER_SIZE: Field = Field::u32(0x08);
    pub const DATA_START: Field = Field::u32(0x0C);
    pub const DATA_SIZE: Field = Field::u32(0x10);
    // How much of the data is loaded to each place.
    pub const MAIN_RAM_SIZE: Field = Field::u32(0x14);
    pub const AUDIO_RAM_SIZE: Field = Field::u32(0x18);
    pub const DISC_SIZE: Field = Field::u32(0x1C);
}

/// The second header.
mod info {
    use crate::view::Field;

    pub const SIZE: u64 = 0x20;
    pub const DIRECTORY_COUNT: Field = Field::u32(0x00);
    pub const DIRECTORIES_START: Field = Field::u32(0x04);
    pub const ENTRY_COUNT: Field = Field::u32(0x08);
    pub const ENTRIES_START: Field = Field::u32(0x0C);
    pub const NAMES_SIZE: Field = Field::u32(0x10);
    pub const NAMES_START: Field = Field::u32(0x14);
    pub const NEXT_ID: Field = Field::u16(0x18);
    pub const IDS_ARE_INDEXES: Field = Field::u8(0x1A);
}

mod directory {
    use crate::view::Field;

    pub const SIZE: u64 = 16;
    /// Four letters.
    pub const TAG: Field = Field::u32(0);
    pub const NAME_START: Field = Field::u32(4);
    pub const NAME_HASH: Field = Field::u16(8);
    pub const ENTRY_COUNT: Field = Field::u16(10);
    pub const FIRST_ENTRY: Field = Field::u32(12);
}

mod entry {
    use crate::view::Field;

    pub const SIZE: u64 = 20;
    pub const ID: Field = Field::u16(0);
    pub const NAME_HASH: Field = Field::u16(2);
    pub const FLAGS: Field = Field::u32(4).bits(24..32);
    pub const NAME_START: Field = Field::u32(4).bits(0..24);
    pub const DATA_START: Field = Field::u32(8);
    /// What a link has instead of [`DATA_START`].
    pub const DIRECTORY_INDEX: Field = Field::u32(8);
    pub const DATA_SIZE: Field = Field::u32(12);
}

/// The bits of [`entry::FLAGS`].
mod flag {
    pub const FILE: u64 = 0x01;
    pub const DIRECTORY: u64 = 0x02;
    pub const COMPRESSED: u64 = 0x04;
    pub const MAIN_RAM: u64 = 0x10;
    pub const AUDIO_RAM: u64 = 0x20;
    pub const LEFT_ON_DISC: u64 = 0x40;
    /// Otherwise the compression is Yay0.
    pub const YAZ0: u64 = 0x80;
}
