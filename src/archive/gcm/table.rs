//! The new disc's table of files, while it waits for their positions.

use super::disc::System;
use super::{FILES, FST};
use crate::archive::fst::node;
use crate::archive::names::lies_in;
use crate::archive::writing::{Draft, FileEntry, Head, Index, Nodes, Order, Shape};
use crate::error::Result;
use crate::view::{Table, View};

/// A copy of the `old` table, or a new one if entries were added or removed.
pub(super) fn make(draft: &mut Draft<'_>, old: &System<View<'_>>) -> Result<Head> {
    let old_entry = |file: usize| {
        let record = draft.files[file].old.filter(|record| lies_in(&record.path, FILES))?;
        Some(FileEntry { file, at: record.at - old.fst.offset })
    };
    if draft.has_same_entries() {
        let entries = draft.in_old_order().into_iter().filter_map(old_entry).collect();
        return Ok(Head::new(Table::of(old.fst.bytes, true), entries));
    }
    let nodes = Nodes::new(draft, Shape { order: Order::ByName, ..Shape::default() })?;
    let root = nodes.all.iter().position(|node| node.path == FILES).unwrap_or(Nodes::ROOT);
    let head = FST.append(&nodes, root, Table::new(true))?;

    let index = |&FileEntry { file, at }: &FileEntry| {
        Some(Index { file, old: old_entry(file)?.at / node::SIZE, new: at / node::SIZE })
    };
    let indexes: Vec<_> = head.entries.iter().filter_map(index).collect();
    draft.warn_of_moves(&indexes);
    Ok(head)
}
