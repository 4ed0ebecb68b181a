use super::NODE;
use crate::archive::listing::{Listing, check_depth, name_at};
use crate::error::{Error, Result};

/// The archive is at `start`.
pub(in crate::archive) fn read(listing: &mut Listing<'_>, start: u64) -> Result<()> {
    let is_big_endian = match listing.view(true).rest(start, "the archive")?.u32(0)? {
        0x55AA_382D => true,
        0x2D38_AA55 => false,
        _ => return Err(Error::malformed("no archive follows the banner's header", start)),
    };
    let file = listing.view(is_big_endian).rest(start, "the archive")?;
    let tables = file.part(file.u32(4)?, file.u32(8)?, "the nodes and names")?;
    let count = tables.u32(8)?;
    let nodes = tables.records(0, count, NODE, "the nodes")?;
    let names = tables.rest(count * NODE, "the names")?;
    let root = (listing.directory((None, b"", tables.offset))?, count);
    // The directories that the current node is in, below the root, and where each ends.
    let mut open: Vec<(usize, u64)> = Vec::new();
    for (index, node) in (0..).zip(nodes).skip(1) {
        while open.pop_if(|(_, end)| *end <= index).is_some() {}
        check_depth(open.len())?;
        let &(parent, parent_end) = open.last().unwrap_or(&root);
        let (word, first, second) = (node.u32(0)?, node.u32(4)?, node.u32(8)?);
        let entry = (Some(parent), name_at(names, word & 0xFF_FFFF)?, node.offset);
        match word >> 24 {
            0 => listing.file(entry, start + first, second, None)?,
            1 if (index + 1..=parent_end).contains(&second) => {
                open.push((listing.directory(entry)?, second))
            }
            1 => return Err(Error::malformed("a directory ends outside its parent", node.offset)),
            _ => return Err(Error::malformed("a node of unknown type", node.offset)),
        }
    }
    Ok(())
}
