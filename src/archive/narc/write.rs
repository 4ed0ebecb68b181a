use super::sections::Sections;
use super::tables::new_head;
use super::{ALIGNMENT, header, member, section};
use crate::archive::writing::{Draft, FileEntry, Head, Plan, Rules, place};
use crate::error::Result;

pub(in crate::archive) fn write(mut draft: Draft<'_>) -> Result<Plan<'_>> {
    let old = draft.original;
    let sections = Sections::of(old).ok();
    let old_start = sections.map_or(0, |sections| sections.data_start);
    let fill = padding_byte(&draft);

    let mut head = match Head::of_original(&draft, old_start, old_start) {
        Some(head) => head,
        None => new_head(&mut draft, sections, fill)?,
    };
    let rules = Rules { fill, ..Rules::new(head.size(), old_start, ALIGNMENT) };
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

/// Nintendo pads with 0xFF, and some tools with zeros.
fn padding_byte(draft: &Draft<'_>) -> u8 {
    let first_padding = draft.old_ranges().map(|data| data.end).find(|end| end % ALIGNMENT != 0);
    if first_padding.is_some_and(|at| draft.original.u8(at) == Ok(0)) { 0 } else { 0xFF }
}
