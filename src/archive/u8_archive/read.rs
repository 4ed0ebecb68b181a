use super::{BIG_ENDIAN_MAGIC, FST, LITTLE_ENDIAN_MAGIC, banner, header};
use crate::archive::listing::{Entry, Listing};
use crate::error::{Error, Result};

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
    let root = listing.add_directory(Entry { parent: None, name: b"", at: tables.offset })?;
    FST.read(tables, start, root, listing)
}
