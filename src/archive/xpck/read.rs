use super::ENTRY;
use crate::archive::listing::{Listing, name_at};
use crate::error::{Error, Result};
use crate::view::View;

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let file = listing.view(false);
    let entries = file.records(4 * file.u16(6)?, file.u16(4)? & 0xFFF, ENTRY, "the entries")?;
    // Some tools round the container's length down. It ends itself.
    let names = listing.table(file.rest(4 * file.u16(8)?, "the names")?)?;
    let data = 4 * file.u16(0x0A)?;
    for entry in entries {
        let name = name_at(View::little_endian(&names), entry.u16(4)?)
            .map_err(|_| Error::malformed("a name lies outside the name table", entry.offset))?;
        let (position, size) =
            (4 * (entry.u8(10)? << 16 | entry.u16(6)?), entry.u8(11)? << 16 | entry.u16(8)?);
        listing.file((None, name, entry.offset), data + position, size, Some(entry.u32(0)?))?;
    }
    Ok(())
}
