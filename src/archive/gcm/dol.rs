//! The game's program. Its header says where each section is, and where in memory it goes.

use super::READ_UNIT;
use crate::error::Result;
use crate::view::{Field, View};

const HEADER_SIZE: u64 = 0x100;
const SECTION_COUNT: u64 = 18;
/// These are the first section's. The others' follow each.
const OFFSET: Field = Field::u32(0x00);
const ADDRESS: Field = Field::u32(0x48);
const SIZE: Field = Field::u32(0x90);

pub(super) struct Dol {
    sections: Vec<Section>,
}

struct Section {
    offset: u64,
    address: u64,
    size: u64,
}

impl Dol {
    /// Reads the header that `file` starts with.
    pub fn of(file: View<'_>) -> Result<Self> {
        let header = file.part(0, HEADER_SIZE, "the program's header")?;
        let section = |index| {
            let get = |field: Field| header.get_in(index * field.size, field);
            Ok(Section { offset: get(OFFSET)?, address: get(ADDRESS)?, size: get(SIZE)? })
        };
        Ok(Self { sections: (0..SECTION_COUNT).map(section).collect::<Result<_>>()? })
    }

    /// The file's size, which nothing else states.
    pub fn size(&self) -> u64 {
        self.sections
            .iter()
            .map(|section| section.offset + section.size)
            .fold(HEADER_SIZE, u64::max)
    }

    /// How much of it is loaded.
    pub fn loaded_size(&self) -> u64 {
        self.sections.iter().map(|section| section.size.next_multiple_of(READ_UNIT)).sum()
    }

    /// The address at which its highest section ends.
    pub fn end_address(&self) -> u64 {
        let used = self.sections.iter().filter(|section| section.size > 0);
        used.map(|section| section.address + section.size).max().unwrap_or(0)
    }
}
