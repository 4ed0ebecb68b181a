use super::{DIRECTORY, FILE};
use crate::archive::listing::{Listing, name_at};
use crate::error::{Error, Result};
use crate::view::View;

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let file = listing.view(false);
    let mut table = |field| listing.table(file.rest(file.u32(field)?, "a table")?);
    let tables = [table(0x04)?, table(0x0C)?, table(0x10)?];
    // The directory hashes are not needed, but they are a container too.
    listing.archive.containers.push(file.u32(0x08)?);
    let [directories, files, names] = tables.each_ref().map(|table| View::little_endian(table));
    let data = file.u32(0x14)?;

    // A position in a decoded table would mean nothing to the reader of the message.
    let container = file.u32(0x04)?;
    let outside =
        |_| Error::malformed("an entry lies outside its table, from the directories", container);
    for directory in directories.records(0, file.u16(0x18)?, DIRECTORY, "").map_err(outside)? {
        let path = name_at(names, directory.u32(16)?).map_err(outside)?;
        let parent = Some(listing.directory((None, path, directory.offset))?);
        let (first, count, name_base) = (directory.u16(8)?, directory.u16(10)?, directory.u32(12)?);
        for entry in files.records(first * FILE, count, FILE, "").map_err(outside)? {
            let name = name_at(names, name_base + entry.u32(4)?).map_err(outside)?;
            listing.file(
                (parent, name, entry.offset),
                data + entry.u32(8)?,
                entry.u32(12)?,
                Some(entry.u32(0)?),
            )?;
        }
    }
    Ok(())
}
