use std::collections::HashMap;

use super::ENTRY;
use crate::archive::listing::{Listing, name_at};
use crate::error::{Error, Result};
use crate::view::View;

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let file = match listing.view(true).u16(6)? {
        0xFEFF => listing.view(true),
        0xFFFE => listing.view(false),
        _ => return Err(Error::malformed("unknown byte order mark", 6)),
    };
    let data = file.u32(0x0C)?;
    let table = block(file, file.u16(4)?, b"SFAT")?;
    let (first, count) = (table.u16(4)?, table.u16(6)?);
    let entries = table.records(first, count, ENTRY, "the entries")?;
    let names = block(table, first + count * ENTRY, b"SFNT")?;
    let names = names.rest(names.u16(4)?, "the names")?;
    let mut nameless = HashMap::<u64, usize>::new();
    for entry in entries {
        let (hash, start, end) = (entry.u32(0)?, entry.u32(8)?, entry.u32(12)?);
        let size = end
            .checked_sub(start)
            .ok_or(Error::malformed("a member ends before it starts", entry.offset))?;
        let made_up;
        let name = match entry.u32(4)? {
            0 => {
                made_up = nameless_name(
                    hash,
                    *nameless.entry(hash).and_modify(|count| *count += 1).or_insert(1),
                );
                made_up.as_bytes()
            }
            word => name_at(names, 4 * (word & 0xFF_FFFF))?,
        };
        listing.file((None, name, entry.offset), data + start, size, None)?;
    }
    Ok(())
}

/// What the `count`th nameless member with this hash is called.
pub(super) fn nameless_name(hash: u64, count: usize) -> String {
    if count == 1 { format!("{hash:08x}") } else { format!("{hash:08x}~{count}") }
}

/// Everything from the block header at `at` on.
fn block<'a>(view: View<'a>, at: u64, magic: &[u8; 4]) -> Result<View<'a>> {
    let start = view.part(at, 4, "a table's header")?;
    if start.bytes != magic {
        return Err(Error::malformed("no SFAT or SFNT table", start.offset));
    }
    view.rest(at, "a table")
}
