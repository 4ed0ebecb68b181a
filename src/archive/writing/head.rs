//! The tables that stand before an archive's data, while they wait for the members' positions.

use super::draft::Draft;
use crate::error::Result;
use crate::view::{Field, Table};

pub(in crate::archive) struct Head {
    pub table: Table,
    /// In the order in which the tables list the files.
    pub entries: Vec<FileEntry>,
    /// Whether these are the original's tables.
    pub is_patched: bool,
}

/// Where a file's position and size are to be written.
#[derive(Clone, Copy)]
pub(in crate::archive) struct FileEntry {
    /// Its number in the draft.
    pub file: usize,
    pub at: u64,
}

impl Head {
    pub fn new(table: Table, entries: Vec<FileEntry>) -> Self {
        Self { table, entries, is_patched: false }
    }

    /// A copy of all before the original's data, if [that can be patched](Draft::can_patch).
    pub fn of_original(draft: &Draft<'_>, tables_end: u64, data_start: u64) -> Option<Self> {
        if !draft.can_patch(tables_end, data_start) {
            return None;
        }
        let entry = |file: usize| Some(FileEntry { file, at: draft.files[file].old?.at });
        Some(Self {
            table: Table::of(&draft.original.bytes[..data_start as usize], draft.is_big_endian),
            entries: draft.in_old_order().into_iter().filter_map(entry).collect(),
            is_patched: true,
        })
    }

    pub fn size(&self) -> u64 {
        self.table.size()
    }

    /// The numbers of the files.
    pub fn order(&self) -> Vec<usize> {
        self.entries.iter().map(|entry| entry.file).collect()
    }

    /// Writes a total in the record at `record`. In patched tables one that has not changed from
    /// `old` is left, so that one which was wrong all along stays.
    pub fn set_total(&mut self, record: u64, field: Field, old: u64, new: u64) -> Result<()> {
        if self.is_patched && old == new {
            return Ok(());
        }
        self.table.set_in(record, field, new)
    }
}
