//! SARC: a flat table sorted by name hash, in either byte order.

mod alignment;
mod read;
mod tables;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::layout::{Layout, Magic};

pub(super) const LAYOUT: Layout = Layout {
    magics: &[Magic { bytes: header::MAGIC, description: "a SARC archive" }],
    has_both_byte_orders: true,
    prefers_utf8: true,
    aligned_members: alignment::of_members,
    ..Layout::named("sarc", "SARC")
};

/// Names start on multiples of this, and their positions count in it.
const NAME_UNIT: u64 = 4;

mod header {
    use crate::view::Field;

    pub const SIZE: u64 = 0x14;
    pub const MAGIC: &[u8] = b"SARC";
    pub const HEADER_SIZE: Field = Field::u16(0x04);
    pub const BYTE_ORDER: Field = Field::u16(0x06);
    pub const FILE_SIZE: Field = Field::u32(0x08);
    pub const DATA_START: Field = Field::u32(0x0C);
    pub const VERSION: Field = Field::u16(0x10);

    /// What [`BYTE_ORDER`] is in the archive's own order.
    pub const MARK: u64 = 0xFEFF;
    pub const SWAPPED_MARK: u64 = 0xFFFE;
}

/// The header of the entries.
mod sfat {
    use crate::view::Field;

    pub const SIZE: u64 = 12;
    pub const MAGIC: &[u8] = b"SFAT";
    pub const HEADER_SIZE: Field = Field::u16(4);
    pub const COUNT: Field = Field::u16(6);
    pub const HASH_MULTIPLIER: Field = Field::u32(8);
}

mod entry {
    use crate::view::Field;

    pub const SIZE: u64 = 16;
    pub const HASH: Field = Field::u32(0);
    /// The next two together. It is 0 for a member without a name.
    pub const NAME: Field = Field::u32(4);
    pub const NAME_START: Field = NAME.bits(0..24);
    /// Counts from 1 among the entries that share a hash.
    pub const NUMBER_IN_HASH: Field = NAME.bits(24..32);
    pub const DATA_START: Field = Field::u32(8);
    pub const DATA_END: Field = Field::u32(12);
}

/// The header of the names.
mod sfnt {
    use crate::view::Field;

    pub const SIZE: u64 = 8;
    pub const MAGIC: &[u8] = b"SFNT";
    pub const HEADER_SIZE: Field = Field::u16(4);
}

/// What the `count`th nameless member with this hash is called.
fn nameless_name(hash: u64, count: usize) -> String {
    if count == 1 { format!("{hash:08x}") } else { format!("{hash:08x}~{count}") }
}
