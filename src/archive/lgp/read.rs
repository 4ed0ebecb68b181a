use std::collections::BTreeMap;

use super::{NAME_SIZE, cell, conflict, entry, header, member_header};
use crate::archive::listing::{Entry, Listing};
use crate::error::Result;
use crate::view::View;

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let file = listing.view();
    let count = file.get(header::COUNT)?;
    let records = || file.records(header::SIZE, count, entry::SIZE, "the table of contents");
    // An archive without conflicts may lack the tables after the first.
    let directories = if records()?.any(|record| record.get(entry::GROUP) != Ok(0)) {
        let start = header::SIZE + count * entry::SIZE + cell::COUNT * cell::SIZE;
        read_conflicts(file.rest(start, "the conflict table")?)?
    } else {
        BTreeMap::new()
    };
    for (index, record) in (0..).zip(records()?) {
        let name = record.part(0, NAME_SIZE, "a name")?.until_nul();
        let path = match directories.get(&index) {
            Some(&directory) => [directory, name].join(&b'/'),
            None => name.into(),
        };
        let start = record.get(entry::MEMBER_START)?;
        let header = file.part(start, member_header::SIZE, "a member's header")?;
        let size = header.get(member_header::DATA_SIZE)?;
        let entry = Entry { parent: None, name: &path, at: record.offset };
        listing.add_file(entry, start + member_header::SIZE, size)?;
    }
    Ok(())
}

/// The directory of each entry that has one, by its index.
fn read_conflicts(table: View<'_>) -> Result<BTreeMap<u64, &[u8]>> {
    let mut directories = BTreeMap::new();
    let mut at = conflict::COUNT.size;
    for _ in 0..table.get(conflict::COUNT)? {
        let count = table.get_in(at, conflict::COUNT)?;
        at += conflict::COUNT.size;
        for record in table.records(at, count, conflict::SIZE, "a conflict group")? {
            let directory = record.part(0, conflict::DIRECTORY_SIZE, "a directory")?.until_nul();
            directories.insert(record.get(conflict::ENTRY_INDEX)?, directory);
        }
        at += count * conflict::SIZE;
    }
    Ok(directories)
}
