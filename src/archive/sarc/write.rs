use std::collections::HashMap;

use super::alignment::{self, MAX_INFERRED};
use super::tables::new_head;
use super::{entry, header, sfat};
use crate::archive::writing::{Draft, FileEntry, Head, Plan, Rules, lowest_bit, place};
use crate::error::Result;

pub(in crate::archive) fn write(mut draft: Draft<'_>) -> Result<Plan<'_>> {
    let old = draft.original;
    let alignments = needed_alignments(&draft);
    let old_start = old.get(header::DATA_START).unwrap_or(0);
    let entry_ends = draft.old_files().map(|record| record.at + entry::SIZE);
    let tables_end = entry_ends.max().unwrap_or(header::SIZE + sfat::SIZE);

    let mut head = match Head::of_original(&draft, tables_end, old_start) {
        Some(head) => head,
        None if draft.is_new() => {
            new_head(&mut draft, alignments.iter().copied().max().unwrap_or(alignment::LEAST))?
        }
        None => new_head(&mut draft, lowest_bit(old_start, MAX_INFERRED))?,
    };
    let rules = Rules {
        needed_alignment: Some(&|index| alignments[index]),
        end_alignment: 1,
        ..Rules::new(head.size(), old_start, MAX_INFERRED)
    };
    let placed = place(&draft, &head.order(), rules)?;
    for &FileEntry { file, at } in &head.entries {
        let start = placed.relative(file);
        head.table.set_in(at, entry::DATA_START, start)?;
        head.table.set_in(at, entry::DATA_END, start + draft.files[file].size)?;
    }
    head.set_total(0, header::FILE_SIZE, old.size(), placed.end)?;
    placed.after(head.table, draft)
}

/// The alignment that each changed or new file needs.
fn needed_alignments(draft: &Draft<'_>) -> Vec<u64> {
    let mut by_extension = HashMap::new();
    let needed = draft.files.iter().map(|file| {
        let Some(new) = file.new else { return 1 };
        if file.old.is_some() {
            return alignment::stated(new);
        }
        let extension = file.extension();
        let usual = by_extension.entry(extension).or_insert_with(|| usual_for(draft, extension));
        alignment::stated(new).max(alignment::by_kind(new, extension)).max(*usual)
    });
    needed.collect()
}

/// The alignment that all of the original's files of this kind have.
fn usual_for(draft: &Draft<'_>, extension: &str) -> u64 {
    let ranges = draft.old_files_like(extension).into_iter().filter_map(|old| old.data.as_ref());
    ranges.map(|data| lowest_bit(data.start, MAX_INFERRED)).min().unwrap_or(1)
}
