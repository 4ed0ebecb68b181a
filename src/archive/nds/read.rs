use std::collections::HashMap;

use super::rom::Rom;
use super::section::{Facts, Section};
use super::{DATA, UNNAMED, header, pieces};
use crate::archive::listing::{Entry, Listing};
use crate::archive::nitro::{Reader, member, numbered};
use crate::ds_code::{self, Storage, overlay_table};
use crate::error::{Error, Result};

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let rom = Rom::of(listing.view())?;
    let overlays = overlays(&rom)?;
    let root = listing.add_directory(Entry { parent: None, name: b"", at: 0 })?;
    read_sections(&rom, root, listing)?;

    let mut reader = Reader::new(rom.tables);
    let data = listing.add_directory(Entry { parent: Some(root), name: DATA.as_bytes(), at: 0 })?;
    reader.read_named(data, listing)?;
    let (overlay_ids, other_ids): (Vec<_>, Vec<_>) =
        reader.unlisted().into_iter().partition(|id| overlays.contains_key(id));
    let mut read_nameless = |folder: &str, ids: &[u64], name_of: fn(u64) -> String| {
        if ids.is_empty() {
            return Ok(());
        }
        let folder = Entry { parent: Some(root), name: folder.as_bytes(), at: 0 };
        let folder = listing.add_directory(folder)?;
        ids.iter()
            .try_for_each(|&id| reader.read_member(id, folder, name_of(id).as_bytes(), listing))
    };
    read_nameless(ds_code::OVERLAY_FOLDER, &overlay_ids, ds_code::overlay_name)?;
    read_nameless(UNNAMED, &other_ids, numbered)?;

    // Only for its check that nothing overlaps.
    pieces::listed(&rom)?;
    listing.state_storage(|at| match rom.file_id_at(at) {
        Some(id) => overlays.get(&id).copied(),
        None if at == header::ARM9.offset.at => Some(rom.arm9().storage),
        None => Some(Storage::Plain),
    });
    Ok(())
}

/// How each overlay is stored, by its file id.
fn overlays(rom: &Rom<'_>) -> Result<HashMap<u64, Storage>> {
    let count = rom.tables.member_count();
    Error::check_limit("the table of files", count, member::MAX_COUNT, "files")?;
    let mut overlays = HashMap::new();
    for table in Section::OVERLAY_TABLES {
        for (id, storage) in overlay_table::files(rom.bytes(table)) {
            if id >= count {
                let problem = "a file that the ROM lacks is named in the overlay table";
                return Err(Error::malformed(problem, rom.range(table).start));
            }
            overlays.entry(id).or_insert(storage);
        }
    }
    Ok(overlays)
}

/// Lists the header, and the sections that are members.
fn read_sections(rom: &Rom<'_>, root: usize, listing: &mut Listing<'_>) -> Result<()> {
    let entry = |name: &'static str, at| Entry { parent: Some(root), name: name.as_bytes(), at };
    listing.add_file(entry(header::FILE, 0), 0, rom.header.size())?;
    for (section, range) in &rom.sections {
        if let Facts { member: Some(name), offset, .. } = section.facts() {
            listing.add_file(entry(name, offset.at), range.start, range.end - range.start)?;
        }
    }
    Ok(())
}
