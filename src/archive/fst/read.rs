use super::{Fst, node};
use crate::archive::listing::{Entry, Listing, check_depth, name_at};
use crate::error::{Error, Result};
use crate::view::View;

/// A directory whose nodes are still being read.
#[derive(Clone, Copy)]
struct OpenDirectory {
    record: usize,
    end: u64,
}

impl Fst {
    /// Lists the `table` in the directory whose record is `root`. The files' positions count from
    /// `origin`.
    pub fn read(
        self,
        table: View<'_>,
        origin: u64,
        root: usize,
        listing: &mut Listing<'_>,
    ) -> Result<()> {
        let count = table.get(node::END)?;
        let nodes = table.records(0, count, node::SIZE, "the nodes")?;
        let names = table.rest(count * node::SIZE, "the names")?;

        let root = OpenDirectory { record: root, end: count };
        // The directories that the current node is in, below the root.
        let mut open: Vec<OpenDirectory> = Vec::new();
        for (index, node) in (0..).zip(nodes).skip(1) {
            while open.pop_if(|directory| directory.end <= index).is_some() {}
            check_depth(open.len())?;
            let parent = *open.last().unwrap_or(&root);
            let name = name_at(names, node.get(node::NAME_START)?)?;
            let entry = Entry { parent: Some(parent.record), name, at: node.offset };
            let kind = node.get(node::KIND)?;
            if kind == node::FILE {
                let data_start = origin + node.get(node::DATA_START)?;
                listing.add_file(entry, data_start, node.get(node::DATA_SIZE)?)?;
            } else if kind <= self.last_directory_kind {
                let end = node.get(node::END)?;
                if end <= index || end > parent.end {
                    return Err(Error::malformed("a directory ends outside its parent", entry.at));
                }
                open.push(OpenDirectory { record: listing.add_directory(entry)?, end });
            } else {
                return Err(Error::malformed("a node of unknown type", entry.at));
            }
        }
        Ok(())
    }
}
