use std::borrow::Cow;
use std::collections::HashMap;

use super::{NAME_UNIT, entry, header, nameless_name, sfat, sfnt};
use crate::archive::listing::{Entry, Listing, name_at};
use crate::error::{Error, Result};
use crate::view::View;

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    match listing.view().get(header::BYTE_ORDER)? {
        header::MARK => listing.set_big_endian(false),
        header::SWAPPED_MARK => listing.set_big_endian(true),
        _ => return Err(Error::malformed("unknown byte order mark", header::BYTE_ORDER.at)),
    }
    let file = listing.view();
    let data_start = file.get(header::DATA_START)?;
    let table = block(file, file.get(header::HEADER_SIZE)?, sfat::MAGIC)?;
    let first = table.get(sfat::HEADER_SIZE)?;
    let count = table.get(sfat::COUNT)?;
    let records = table.records(first, count, entry::SIZE, "the entries")?;
    let names = block(table, first + count * entry::SIZE, sfnt::MAGIC)?;
    let names = names.rest(names.get(sfnt::HEADER_SIZE)?, "the names")?;

    // How many nameless members have had each hash.
    let mut nameless = HashMap::<u64, usize>::new();
    for record in records {
        let start = record.get(entry::DATA_START)?;
        let Some(size) = record.get(entry::DATA_END)?.checked_sub(start) else {
            return Err(Error::malformed("a member ends before it starts", record.offset));
        };
        let name: Cow<'_, [u8]> = if record.get(entry::NAME)? == 0 {
            let hash = record.get(entry::HASH)?;
            let count = nameless.entry(hash).or_default();
            *count += 1;
            nameless_name(hash, *count).into_bytes().into()
        } else {
            name_at(names, NAME_UNIT * record.get(entry::NAME_START)?)?.into()
        };
        let entry = Entry { parent: None, name: &name, at: record.offset };
        listing.add_file(entry, data_start + start, size)?;
    }
    Ok(())
}

/// Everything from the block header at `at` on.
fn block<'a>(view: View<'a>, at: u64, magic: &[u8]) -> Result<View<'a>> {
    let start = view.part(at, magic.len() as u64, "a table's header")?;
    if start.bytes != magic {
        return Err(Error::malformed("no SFAT or SFNT table", start.offset));
    }
    view.rest(at, "a table")
}
