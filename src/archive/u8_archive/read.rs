use super::{BIG_ENDIAN_MAGIC, LITTLE_ENDIAN_MAGIC, banner, header, node};
use crate::archive::listing::{Entry, Listing, check_depth, name_at};
use crate::error::{Error, Result};

/// A directory whose nodes are still being read.
#[derive(Clone, Copy)]
struct OpenDirectory {
    record: usize,
    end: u64,
}

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let start = banner::archive_start(listing.view().bytes).unwrap_or(0);
    let archive = listing.view().rest(start, "the archive")?;
    match archive.part(0, header::MAGIC.size, "a header field")?.bytes {
        BIG_ENDIAN_MAGIC => listing.set_big_endian(true),
        LITTLE_ENDIAN_MAGIC => listing.set_big_endian(false),
        _ => return Err(Error::malformed("no archive follows the banner's header", start)),
    }
    let file = listing.view().rest(start, "the archive")?;
    let nodes_start = file.get(header::NODES_START)?;
    let tables = file.part(nodes_start, file.get(header::TABLES_SIZE)?, "the nodes and names")?;
    let count = tables.get(node::END)?;
    let nodes = tables.records(0, count, node::SIZE, "the nodes")?;
    let names = tables.rest(count * node::SIZE, "the names")?;

    let root = listing.add_directory(Entry { parent: None, name: b"", at: tables.offset })?;
    let root = OpenDirectory { record: root, end: count };
    // The directories that the current node is in, below the root.
    let mut open: Vec<OpenDirectory> = Vec::new();
    for (index, node) in (0..).zip(nodes).skip(1) {
        while open.pop_if(|directory| directory.end <= index).is_some() {}
        check_depth(open.len())?;
        let parent = *open.last().unwrap_or(&root);
        let name = name_at(names, node.get(node::NAME_START)?)?;
        let entry = Entry { parent: Some(parent.record), name, at: node.offset };
        match node.get(node::KIND)? {
            node::FILE => {
                let data_start = start + node.get(node::DATA_START)?;
                listing.add_file(entry, data_start, node.get(node::DATA_SIZE)?)?;
            }
            node::DIRECTORY => {
                let end = node.get(node::END)?;
                if end <= index || end > parent.end {
                    return Err(Error::malformed("a directory ends outside its parent", entry.at));
                }
                open.push(OpenDirectory { record: listing.add_directory(entry)?, end });
            }
            _ => return Err(Error::malformed("a node of unknown type", entry.at)),
        }
    }
    Ok(())
}
