//! ARC0: tables of directories, files and names, each in a Level-5 container.

use super::listing::{Listing, name_at};
use crate::error::{Error, Result};
use crate::view::View;

const DIRECTORY: u64 = 20;
const FILE: u64 = 16;

pub(super) fn read<'a>(bytes: &'a [u8], listing: &mut Listing<'a>) -> Result<()> {
    let file = View::little_endian(bytes);
    let mut table = |field| listing.table(file.rest(file.u32(field)?, "a table")?);
    let tables = [table(0x04)?, table(0x0C)?, table(0x10)?];
    // The directory hashes are not needed, but they are a container too.
    listing.archive.containers.push(file.u32(0x08)?);
    let [directories, files, names] = tables.each_ref().map(|table| View::little_endian(table));
    let data = file.rest(file.u32(0x14)?, "the data")?;

    // A position in a decoded table would mean nothing to the reader of the message.
    let container = file.u32(0x04)?;
    let outside =
        |_| Error::malformed("an entry lies outside its table, from the directories", container);
    for directory in directories.records(0, file.u16(0x18)?, DIRECTORY, "").map_err(outside)? {
        let path = listing.directory("", name_at(names, directory.u32(16)?).map_err(outside)?)?;
        let (first, count, name_base) = (directory.u16(8)?, directory.u16(10)?, directory.u32(12)?);
        for entry in files.records(first * FILE, count, FILE, "").map_err(outside)? {
            let name = name_at(names, name_base + entry.u32(4)?).map_err(outside)?;
            let member = data.part(entry.u32(8)?, entry.u32(12)?, "a member")?;
            listing.file(&path, name, member, Some(entry.u32(0)?))?;
        }
    }
    Ok(())
}
