//! XPCK: a flat table, with the names in a Level-5 container. Positions count in 4-byte words.

use super::listing::{Listing, name_at};
use crate::error::{Error, Result};
use crate::view::View;

pub(super) fn read<'a>(bytes: &'a [u8], listing: &mut Listing<'a>) -> Result<()> {
    let file = View::little_endian(bytes);
    let entries = file.records(4 * file.u16(6)?, file.u16(4)? & 0xFFF, 12, "the entries")?;
    let names = listing.table(file.part(4 * file.u16(8)?, 4 * file.u16(0x0E)?, "the names")?)?;
    let data = file.rest(4 * file.u16(0x0A)?, "the data")?;
    for entry in entries {
        let name = name_at(View::little_endian(&names), entry.u16(4)?)
            .map_err(|_| Error::malformed("a name lies outside the name table", entry.offset))?;
        let position = 4 * (entry.u8(10)? << 16 | entry.u16(6)?);
        let member = data.part(position, entry.u8(11)? << 16 | entry.u16(8)?, "a member")?;
        listing.file("", name, member, Some(entry.u32(0)?))?;
    }
    Ok(())
}
