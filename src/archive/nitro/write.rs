//! A new table of names.

use super::{folder, name};
use crate::archive::writing::Nodes;
use crate::error::Result;
use crate::view::Table;

#[derive(Clone, Copy)]
pub(in crate::archive) struct FolderRecord {
    pub node: usize,
    /// The index of its first file. The others follow it.
    pub first_member: u64,
}

/// The files that lie right in the directory `node`, by their numbers in the draft.
pub(in crate::archive) fn files_in(nodes: &Nodes<'_>, node: usize) -> impl Iterator<Item = usize> {
    nodes.all[node].children.iter().filter_map(|&child| nodes.all[child].file)
}

/// The records of `folders`, and then their lists. They get ids in this order, and the first is
/// the root.
pub(in crate::archive) fn encode_names(
    nodes: &Nodes<'_>,
    folders: &[FolderRecord],
) -> Result<Vec<u8>> {
    let order: Vec<_> = folders.iter().map(|folder| folder.node).collect();
    let indexes = nodes.indexes_in(&order);
    let count = folders.len() as u64;
    if let Some(&surplus) = order.get(folder::MAX_COUNT as usize) {
        nodes.all[surplus].check_limit("the archive", count, folder::MAX_COUNT, "folders")?;
    }

    let mut records = Table::little_endian();
    let mut lists = Table::little_endian();
    for &FolderRecord { node, first_member } in folders {
        let own = &nodes.all[node];
        let parent_id =
            if node == order[0] { count } else { folder::FIRST_ID + indexes[own.parent] };
        let fields = [
            (folder::LIST_START, count * folder::SIZE + lists.size()),
            (folder::FIRST_MEMBER, first_member),
            (folder::PARENT_ID, parent_id),
        ];
        records.push(folder::SIZE, &fields)?;
        for &child in &own.children {
            let node = &nodes.all[child];
            let length = node.name.len() as u64;
            node.check_limit("the name", length, name::LENGTH.max, "bytes")?;
            let fields = [(name::LENGTH, length), (name::IS_FOLDER, node.is_directory().into())];
            lists.push(name::HEADER_SIZE, &fields)?;
            lists.bytes.extend(&node.name);
            if node.is_directory() {
                lists.push_number(name::FOLDER_ID, folder::FIRST_ID + indexes[child])?;
            }
        }
        lists.bytes.push(0);
    }
    records.bytes.extend(lists.bytes);
    Ok(records.bytes)
}
