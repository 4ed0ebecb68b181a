use std::collections::BTreeMap;

use super::{CONFLICT, ENTRY, HEADER, LOOKUP_TABLE, NAME};
use crate::archive::listing::Listing;
use crate::error::Result;
use crate::view::View;

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let file = listing.view(false);
    let count = file.u32(12)?;
    let entries = || file.records(HEADER, count, ENTRY, "the table of contents");
    // An archive without conflicts may lack the tables after the first.
    let directories = match entries()?.any(|entry| entry.u16(25) != Ok(0)) {
        true => conflicts(file.rest(HEADER + count * ENTRY + LOOKUP_TABLE, "the conflict table")?)?,
        false => BTreeMap::new(),
    };
    for (index, entry) in (0..).zip(entries()?) {
        let name = entry.part(0, NAME, "a name")?.until_nul();
        let path =
            directories.get(&index).map_or(name.into(), |directory| [directory, name].join(&b'/'));
        let at = entry.u32(NAME)?;
        let size = file.part(at, NAME + 4, "a member's header")?.u32(NAME)?;
        listing.file((None, &path, entry.offset), at + NAME + 4, size, None)?;
    }
    Ok(())
}

/// The directory of each entry that has one, by its index.
fn conflicts(table: View<'_>) -> Result<BTreeMap<u64, &[u8]>> {
    let mut directories = BTreeMap::new();
    let mut at = 2;
    for _ in 0..table.u16(0)? {
        let count = table.u16(at)?;
        for record in table.records(at + 2, count, CONFLICT, "a conflict group")? {
            directories.insert(record.u16(128)?, record.part(0, 128, "a directory")?.until_nul());
        }
        at += 2 + count * CONFLICT;
    }
    Ok(directories)
}
