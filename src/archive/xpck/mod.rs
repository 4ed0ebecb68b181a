//! XPCK: a flat table, with the names in a Level-5 container.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::layout::{Layout, Magic};
use crate::format::entries::lxp;

pub(super) const LAYOUT: Layout = Layout {
    magics: &[Magic { bytes: header::MAGIC, description: "an XPCK archive" }],
    member_compression: Some(&lxp::FORMAT),
    ..Layout::named("xpck", "XPCK")
};

/// Positions, and the sizes in the header, count in this.
const WORD: u64 = 4;

mod header {
    use crate::view::Field;

    pub const SIZE: u64 = 20;
    pub const MAGIC: &[u8] = b"XPCK";
    pub const COUNT: Field = Field::u16(0x04).bits(0..12);
    /// The logarithm of the count, rounded up.
    pub const COUNT_LOG2: Field = Field::u16(0x04).bits(12..16);
    pub const ENTRIES_START: Field = Field::u16(0x06);
    pub const NAMES_START: Field = Field::u16(0x08);
    pub const DATA_START: Field = Field::u16(0x0A);
    pub const ENTRIES_SIZE: Field = Field::u16(0x0C);
    pub const NAMES_SIZE: Field = Field::u16(0x0E);
    pub const DATA_SIZE: Field = Field::u32(0x10);
}

mod entry {
    use crate::view::Field;

    /// A number of 24 bits, stored in two places.
    pub struct Split {
        pub low: Field,
        pub high: Field,
    }

    pub const SIZE: u64 = 12;
    pub const NAME_CRC: Field = Field::u32(0);
    /// In bytes of the decoded names.
    pub const NAME_START: Field = Field::u16(4);
    pub const DATA_START: Split = Split { low: Field::u16(6), high: Field::u8(10) };
    /// In bytes.
    pub const DATA_SIZE: Split = Split { low: Field::u16(8), high: Field::u8(11) };
}
