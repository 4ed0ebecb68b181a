//! The file system of the DS, which ROMs and NARCs share: a table of members by index (FAT), and
//! one of folders that name runs of them (FNT).

mod read;
mod write;

pub(super) use read::Reader;
pub(super) use write::{FolderRecord, encode_names, files_in};

use crate::view::View;

/// Where a file system is.
#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    /// Their records, and nothing else.
    pub members: View<'a>,
    pub names: View<'a>,
    /// What the members' positions count from.
    pub data_start: u64,
    /// Whether the end of the names, or their padding, may close a list, as some tools have it.
    pub allows_open_lists: bool,
}

impl Tables<'_> {
    pub fn member_count(&self) -> u64 {
        self.members.size() / member::SIZE
    }

    /// The index of the member whose record is at `at` in the file.
    pub fn index_at(&self, at: u64) -> u64 {
        (at - self.members.offset) / member::SIZE
    }

    /// Without names, the root's list is said to start inside its own record.
    pub fn has_names(&self) -> bool {
        self.names.get(folder::LIST_START).is_ok_and(|start| start >= folder::SIZE)
    }

    /// Whether there are members, but the root lists nothing. That is how ndspy leaves names out.
    pub fn lists_no_member(&self) -> bool {
        let first_byte = self.names.get(folder::LIST_START).and_then(|start| self.names.u8(start));
        first_byte == Ok(0) && self.member_count() > 0
    }
}

pub(super) mod member {
    use crate::view::Field;

    pub const SIZE: u64 = 8;
    pub const DATA_START: Field = Field::u32(0);
    pub const DATA_END: Field = Field::u32(4);

    /// The ids above are the folders'.
    pub const MAX_COUNT: u64 = super::folder::FIRST_ID;
}

/// At the start of the names, before the folders' lists.
pub(super) mod folder {
    use crate::view::Field;

    pub const SIZE: u64 = 8;
    pub const LIST_START: Field = Field::u32(0);
    pub const FIRST_MEMBER: Field = Field::u16(4);
    /// The root has the number of folders here.
    pub const PARENT_ID: Field = Field::u16(6);

    /// A folder's id is its index plus this.
    pub const FIRST_ID: u64 = 0xF000;
    pub const MAX_COUNT: u64 = 0x1000;
}

/// In a folder's list: a byte, the name, and a folder's id. A zero byte ends the list.
pub(super) mod name {
    use crate::view::Field;

    pub const HEADER_SIZE: u64 = 1;
    pub const LENGTH: Field = Field::u8(0).bits(0..7);
    pub const IS_FOLDER: Field = Field::u8(0).bits(7..8);
    /// Counted from the end of the name.
    pub const FOLDER_ID: Field = Field::u16(0);
}

/// What a member without a name is called.
pub(super) fn numbered(index: u64) -> String {
    format!("{index:04}.bin")
}
