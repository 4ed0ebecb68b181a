//! SARC: a flat table sorted by name hash, in either byte order.

use super::listing::{Listing, name_at};
use crate::error::{Error, Result};
use crate::view::View;

const ENTRY: u64 = 16;

pub(super) fn read<'a>(bytes: &'a [u8], listing: &mut Listing<'a>) -> Result<()> {
    let file = match View::big_endian(bytes).u16(6)? {
        0xFEFF => View::big_endian(bytes),
        0xFFFE => View::little_endian(bytes),
        _ => return Err(Error::malformed("unknown byte order mark", 6)),
    };
    let data = file.rest(file.u32(0x0C)?, "the data")?;
    let table = block(file, file.u16(4)?, b"SFAT")?;
    let (first, count) = (table.u16(4)?, table.u16(6)?);
    let entries = table.records(first, count, ENTRY, "the entries")?;
    let names = block(table, first + count * ENTRY, b"SFNT")?;
    let names = names.rest(names.u16(4)?, "the names")?;
    for entry in entries {
        let (start, end) = (entry.u32(8)?, entry.u32(12)?);
        let backwards = Error::malformed("a member ends before it starts", entry.offset);
        let member = data.part(start, end.checked_sub(start).ok_or(backwards)?, "a member")?;
        match entry.u32(4)? {
            0 => listing.file("", format!("{:08x}", entry.u32(0)?).as_bytes(), member, None)?,
            word => listing.file("", name_at(names, 4 * (word & 0xFF_FFFF))?, member, None)?,
        }
    }
    Ok(())
}

/// Everything from the block header at `at` on.
fn block<'a>(view: View<'a>, at: u64, magic: &[u8; 4]) -> Result<View<'a>> {
    let start = view.part(at, 4, "a table's header")?;
    if start.bytes != magic {
        return Err(Error::malformed("no SFAT or SFNT table", start.offset));
    }
    view.rest(at, "a table")
}
