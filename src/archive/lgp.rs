//! LGP: a flat table. Members whose names repeat get their directories from a second one.

use std::collections::BTreeMap;

use super::listing::Listing;
use crate::error::Result;
use crate::view::View;

const NAME: u64 = 20;
const ENTRY: u64 = 27;
const LOOKUP_TABLE: u64 = 3600;
const CONFLICT: u64 = 130;

pub(super) fn read<'a>(bytes: &'a [u8], listing: &mut Listing<'a>) -> Result<()> {
    let file = View::little_endian(bytes);
    let count = file.u32(12)?;
    let entries = || file.records(16, count, ENTRY, "the table of contents");
    // An archive without conflicts may lack the tables after the first.
    let directories = match entries()?.any(|entry| entry.u16(25) != Ok(0)) {
        true => conflicts(file.rest(16 + count * ENTRY + LOOKUP_TABLE, "the conflict table")?)?,
        false => BTreeMap::new(),
    };
    for (index, entry) in (0..).zip(entries()?) {
        let directory = listing.path("", directories.get(&index).copied().unwrap_or_default())?;
        let at = entry.u32(NAME)?;
        let size = file.part(at, NAME + 4, "a member's header")?.u32(NAME)?;
        let member = file.part(at + NAME + 4, size, "a member")?;
        listing.file(&directory, entry.part(0, NAME, "a name")?.until_nul(), member, None)?;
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
