//! U8: a header, a [file system table](super::fst), and the data.

mod banner;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::fst::{Fst, node};
use super::layout::{Layout, Magic};

pub(super) const LAYOUT: Layout = Layout {
    magics: &[
        Magic { bytes: BIG_ENDIAN_MAGIC, description: "a U8 archive" },
        Magic { bytes: LITTLE_ENDIAN_MAGIC, description: "a little-endian U8 archive" },
    ],
    detect: |bytes| banner::archive_start(bytes).map(|_| "a Wii banner"),
    records_directories: true,
    has_both_byte_orders: true,
    allows_dot_root: true,
    ..Layout::named("u8", "U8")
};

const FST: Fst = Fst { has_root_name: true, last_directory_kind: node::DIRECTORY };

const BIG_ENDIAN_MAGIC: &[u8] = b"\x55\xAA\x38\x2D";
const LITTLE_ENDIAN_MAGIC: &[u8] = b"\x2D\x38\xAA\x55";

mod header {
    use std::ops::Range;

    use crate::view::Field;

    pub const SIZE: u64 = 0x20;
    pub const MAGIC: Field = Field::u32(0x00);
    pub const NODES_START: Field = Field::u32(0x04);
    /// That of the nodes and the names together.
    pub const TABLES_SIZE: Field = Field::u32(0x08);
    pub const DATA_START: Field = Field::u32(0x0C);
    /// All 0 or all 0xCC.
    pub const FILLER: Range<usize> = 0x10..0x20;
}
