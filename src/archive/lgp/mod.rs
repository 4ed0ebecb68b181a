//! LGP: a flat table. Members whose names repeat get their directories from a second one.

mod read;
mod tables;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::layout::{Layout, Magic};
use crate::format::entries::lzss;

pub(super) const LAYOUT: Layout = Layout {
    magics: &[
        Magic { bytes: header::MAGIC, description: "an LGP archive" },
        Magic { bytes: b"FICEDULA-LGP", description: "an LGP patch" },
    ],
    member_compression: Some(&lzss::FORMAT),
    ..Layout::named("lgp", "LGP")
};

/// An entry and a member's header both start with a name of this size, padded with zeros.
const NAME_SIZE: u64 = 20;

mod header {
    use crate::view::Field;

    pub const SIZE: u64 = 16;
    pub const MAGIC: &[u8] = b"\0\0SQUARESOFT";
    pub const COUNT: Field = Field::u32(12);
}

/// In the table of contents.
mod entry {
    use crate::view::Field;

    pub const SIZE: u64 = 27;
    /// Where the member's header is.
    pub const MEMBER_START: Field = Field::u32(20);
    pub const TYPE: Field = Field::u8(24);
    /// Its conflict group, counted from 1, or 0 if its name does not repeat.
    pub const GROUP: Field = Field::u16(25);
}

/// In the lookup table, which has a run of entries for each pair of first characters.
mod cell {
    use crate::view::Field;

    pub const SIZE: u64 = 4;
    pub const COUNT: u64 = 900;
    /// Counted from 1, or 0 if the run is empty.
    pub const FIRST_ENTRY: Field = Field::u16(0);
    pub const ENTRY_COUNT: Field = Field::u16(2);
}

/// In the conflict table. That starts with a count of groups, and each group with a count of these.
mod conflict {
    use crate::view::Field;

    pub const COUNT: Field = Field::u16(0);
    pub const SIZE: u64 = 130;
    /// It starts with a directory of this size, padded with zeros.
    pub const DIRECTORY_SIZE: u64 = 128;
    pub const ENTRY_INDEX: Field = Field::u16(128);
}

/// What stands before each member's data.
mod member_header {
    use crate::view::Field;

    pub const SIZE: u64 = 24;
    pub const DATA_SIZE: Field = Field::u32(20);
}
