use super::{Fst, node};
use crate::archive::writing::{File, FileEntry, Head, Nodes};
use crate::error::Result;
use crate::view::Table;

impl Fst {
    /// Appends to `table` the node `root` and all that is in it, and then their names.
    pub fn append(self, nodes: &Nodes<'_>, root: usize, mut table: Table) -> Result<Head> {
        let order = nodes.depth_first(root);
        let indexes = nodes.indexes_in(&order);
        let mut ends: Vec<_> = indexes.iter().map(|index| index + 1).collect();
        for &number in order.iter().rev() {
            let parent = nodes.all[number].parent;
            ends[parent] = ends[parent].max(ends[number]);
        }

        let mut names = Table::little_endian();
        let mut entries = Vec::new();
        for &number in &order {
            let node = &nodes.all[number];
            let has_name = number != root || self.has_root_name;
            let name_start = if has_name { names.push_name(&node.name) } else { 0 };
            node.check_limit("the name table", name_start, node::NAME_START.max, "bytes")?;
            let at = table.push(node::SIZE, &[(node::NAME_START, name_start)])?;
            if let Some(file) = node.file {
                table.set_in(at, node::KIND, node::FILE)?;
                entries.push(FileEntry { file, at });
            } else {
                table.set_in(at, node::KIND, node::DIRECTORY)?;
                table.set_in(at, node::PARENT, indexes[node.parent])?;
                table.set_in(at, node::END, ends[number])?;
            }
        }
        // Dolphin wants a last byte of 0, also where there are no names.
        if names.size() == 0 {
            names.push_name(b"");
        }
        table.bytes.extend(names.bytes);
        Ok(Head::new(table, entries))
    }

    /// Writes where each file is. `offsets` and `files` are by the numbers in the draft.
    pub fn locate(head: &mut Head, files: &[File<'_>], offsets: &[u64]) -> Result<()> {
        for &FileEntry { file, at } in &head.entries {
            head.table.set_in(at, node::DATA_START, offsets[file])?;
            head.table.set_in(at, node::DATA_SIZE, files[file].size)?;
        }
        Ok(())
    }
}
