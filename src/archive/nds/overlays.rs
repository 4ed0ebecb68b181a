//! Brings a ROM's overlay tables in line with its overlays.

use std::collections::{HashMap, HashSet};
use std::io;

use super::ids::Ids;
use super::members;
use super::rom::Rom;
use super::section::Section;
use crate::archive::writing::{Draft, File, Index, of_member};
use crate::ds_code::overlay_table::{self, Overlay};
use crate::ds_code::{Code, Storage};
use crate::error::{Error, Result};

pub(super) fn follow_edits(draft: &mut Draft<'_>, rom: &Rom<'_>, ids: &Ids) -> io::Result<()> {
    let indexes = ids.indexes(draft, rom);
    let new_ids = indexes.iter().map(|index| (index.old, index.new)).collect();
    for section in Section::OVERLAY_TABLES {
        let Some(number) = members::number_of_section(draft, section) else { continue };
        let old_table = rom.bytes(section);
        let edited_rows = |table: &[u8]| overlay_table::edited_rows(table, old_table);
        let edited_rows = draft.files[number].location().with_bytes(edited_rows)?;
        let overlays = measure(draft, &indexes, old_table, &edited_rows)?;
        draft.files[number].rewrite(|table| {
            let updated = overlay_table::update(table, old_table, &overlays)?;
            check_rows(table, old_table, &new_ids)?;
            draft.warnings.extend(updated.warnings);
            overlay_table::renumbered(&updated.table, &new_ids)
        })?;
    }
    Ok(())
}

/// Those of the `old_table`'s overlays that have changed or have `edited_rows`, by their old ids.
fn measure(
    draft: &Draft<'_>,
    indexes: &[Index],
    old_table: &[u8],
    edited_rows: &HashSet<u64>,
) -> io::Result<HashMap<u64, Overlay>> {
    let storages: HashMap<_, _> = overlay_table::files(old_table).collect();
    let mut overlays = HashMap::new();
    for &Index { file, old: id, .. } in indexes {
        let file = &draft.files[file];
        if let Some(&storage) = storages.get(&id)
            && (file.is_changed() || edited_rows.contains(&id))
        {
            overlays.insert(id, overlay(file, storage)?);
        }
    }
    Ok(overlays)
}

fn overlay(file: &File<'_>, old_storage: Storage) -> io::Result<Overlay> {
    let old = Code { bytes: file.old_bytes, storage: old_storage };
    let sizes = file.location().with_bytes(|new| old.sizes_of_replacement(new))?;
    let sizes = sizes.map_err(|error| of_member(file.path, error))?;
    Ok(Overlay { sizes, is_changed: file.is_changed() })
}

/// Refuses a `table` that leaves an overlay without a row, or a row without its overlay.
fn check_rows(table: &[u8], old_table: &[u8], new_ids: &HashMap<u64, u64>) -> Result<()> {
    if let Some(id) = overlay_table::lost_rows(table, old_table).find(|id| new_ids.contains_key(id))
    {
        return Err(Error::refused(format!("file {id} has lost its row")));
    }
    match overlay_table::files(table).find(|(id, _)| !new_ids.contains_key(id)) {
        Some((id, _)) => Err(Error::refused(format!("file {id} has a row, but is gone"))),
        None => Ok(()),
    }
}
