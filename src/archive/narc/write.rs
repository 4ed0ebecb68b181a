use super::tables::new_head;
use super::{LEAST_ALIGNMENT, MAX_ALIGNMENT, header, section, sections};
use crate::archive::nitro::member;
use crate::archive::writing::{Draft, FileEntry, Head, Plan, Rules, lowest_bit, place};
use crate::error::Result;

pub(in crate::archive) fn write(mut draft: Draft<'_>) -> Result<Plan<'_>> {
    let old = draft.original;
    let sections = sections::find(old).ok();
    let old_start = sections.map_or(0, |sections| sections.data_start);
    let alignment = shared_alignment(&draft);
    let fill = padding_byte(&draft, alignment);

    let mut head = match Head::of_original(&draft, old_start, old_start) {
        Some(head) => head,
        None => new_head(&mut draft, sections, alignment, fill)?,
    };
    let rules = Rules {
        fill,
        end_alignment: lowest_bit(old.size(), alignment).max(LEAST_ALIGNMENT),
        ..Rules::new(head.size(), old_start, alignment)
    };
    let placed = place(&draft, &head.order(), rules)?;
    for &FileEntry { file, at } in &head.entries {
        let start = placed.relative(file);
        head.table.set_in(at, member::DATA_START, start)?;
        head.table.set_in(at, member::DATA_END, start + draft.files[file].size)?;
    }
    head.set_total(0, header::FILE_SIZE, old.size(), placed.end)?;
    let data_section = head.size() - section::HEADER_SIZE;
    let old_size = section::HEADER_SIZE + old.size() - old_start;
    let new_size = section::HEADER_SIZE + placed.size();
    head.set_total(data_section, section::SECTION_SIZE, old_size, new_size)?;
    placed.after(head.table, draft)
}

/// The alignment that all of the original's members have.
fn shared_alignment(draft: &Draft<'_>) -> u64 {
    let members = draft.old_ranges().filter(|data| !data.is_empty());
    let shared = members.map(|data| lowest_bit(data.start, MAX_ALIGNMENT)).min();
    shared.unwrap_or(0).max(LEAST_ALIGNMENT)
}

/// Nintendo pads with 0xFF, and some tools with zeros.
fn padding_byte(draft: &Draft<'_>, alignment: u64) -> u8 {
    let first_padding = draft.old_ranges().map(|data| data.end).find(|end| end % alignment != 0);
    if first_padding.is_some_and(|at| draft.original.u8(at) == Ok(0)) { 0 } else { 0xFF }
}
