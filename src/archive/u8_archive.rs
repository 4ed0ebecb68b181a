//! U8: nodes in depth-first order, each directory giving the index at which it ends.

use super::listing::{Listing, check_depth, name_at};
use crate::error::{Error, Result};
use crate::view::View;

const NODE: u64 = 12;

pub(super) fn read<'a>(bytes: &'a [u8], listing: &mut Listing<'a>) -> Result<()> {
    let file = View::big_endian(bytes);
    let tables = file.part(file.u32(4)?, file.u32(8)?, "the nodes and names")?;
    let count = tables.u32(8)?;
    let nodes = tables.records(0, count, NODE, "the nodes")?;
    let names = tables.rest(count * NODE, "the names")?;
    // The directories that the current node is in, below the root, and where each ends.
    let mut open: Vec<(String, u64)> = Vec::new();
    for (index, node) in (0..).zip(nodes).skip(1) {
        while open.pop_if(|(_, end)| *end <= index).is_some() {}
        check_depth(open.len())?;
        let (parent, parent_end) = open.last().map_or(("", count), |(path, end)| (path, *end));
        let name = name_at(names, node.u24(1)?)?;
        let (first, second) = (node.u32(4)?, node.u32(8)?);
        match node.u8(0)? {
            0 => listing.file(parent, name, file.part(first, second, "a member")?, None)?,
            1 if (index + 1..=parent_end).contains(&second) => {
                open.push((listing.directory(parent, name)?, second));
            }
            1 => return Err(Error::malformed("a directory ends outside its parent", node.offset)),
            _ => return Err(Error::malformed("a node of unknown type", node.offset)),
        }
    }
    Ok(())
}
