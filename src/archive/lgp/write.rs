use super::tables::{Named, new_head};
use super::{NAME_SIZE, entry, header, member_header};
use crate::archive::writing::{Draft, File, FileEntry, Head, MemberHeader, Plan, Rules, place};
use crate::error::Result;
use crate::view::{Table, View};

const TRAILER: &[u8] = b"FINAL FANTASY7";

pub(in crate::archive) fn write(mut draft: Draft<'_>) -> Result<Plan<'_>> {
    let old = draft.original;
    let first_member = draft.old_ranges().map(|data| data.start - member_header::SIZE).min();
    let old_trailer = old.bytes.strip_suffix(TRAILER).unwrap_or(old.bytes).len() as u64;
    let old_start = first_member.unwrap_or(old_trailer);
    let tables_end = header::SIZE + entry::SIZE * draft.files.len() as u64;

    let mut order = draft.in_old_order();
    let mut names = vec![Vec::new(); order.len()];
    let mut entries = Vec::new();
    for &index in &order {
        let named = Named::of(&draft, index)?;
        names[index].clone_from(&named.name);
        entries.push(named);
    }
    let mut head = match Head::of_original(&draft, tables_end, old_start) {
        Some(head) => head,
        None => new_head(&mut draft, entries)?,
    };

    // New data goes last, by its name in capitals.
    order.sort_by_cached_key(|&index| {
        let old_position = draft.files[index].old_range().map_or(u64::MAX, |data| data.start);
        (old_position, names[index].to_ascii_uppercase())
    });
    let make = |index: usize| header_of(&draft.files[index], &names[index], old);
    let rules = Rules {
        member_header: MemberHeader { size: member_header::SIZE, make: &make },
        trailer: TRAILER,
        ..Rules::new(head.size(), old_start, 1)
    };
    let placed = place(&draft, &order, rules)?;
    for &FileEntry { file, at } in &head.entries {
        head.table.set_in(at, entry::MEMBER_START, placed.offsets[file] - member_header::SIZE)?;
    }
    placed.after(head.table, draft)
}

fn header_of(file: &File<'_>, name: &[u8], old: View<'_>) -> Result<Vec<u8>> {
    // The name before the data can differ from the table's.
    let name = match file.old_range() {
        Some(data) => old.part(data.start - member_header::SIZE, NAME_SIZE, "a name")?.bytes,
        None => name,
    };
    file.check_limit("the archive", file.size, member_header::DATA_SIZE.max, "bytes")?;
    let mut header = Table::little_endian();
    header.push_starting_with(
        name,
        member_header::SIZE,
        &[(member_header::DATA_SIZE, file.size)],
    )?;
    Ok(header.bytes)
}
