use super::{WORD, entry, header};
use crate::archive::level5::container_like;
use crate::archive::writing::{Draft, FileEntry, Head, Plan, Rules, place};
use crate::error::Result;
use crate::view::Table;

/// The most that a [`entry::Split`] holds.
const MAX_SPLIT: u64 = 0xFF_FFFF;

pub(in crate::archive) fn write(draft: Draft<'_>) -> Result<Plan<'_>> {
    let old = draft.original;
    let old_start = WORD * old.get(header::DATA_START).unwrap_or(0);
    let entry_ends = draft.old_files().map(|record| record.at + entry::SIZE);
    let tables_end = entry_ends.max().unwrap_or(header::SIZE);

    let names = stored_names(&draft)?;
    draft.check_count(header::COUNT.max)?;
    let mut by_name = draft.in_old_order();
    by_name.sort_by_key(|&index| &names[index]);
    // Positions are relative, so the data can be laid out before the tables' size is known.
    let rules = Rules {
        least_gap: if is_tight(&draft) { 0 } else { 1 },
        ..Rules::new(old_start, old_start, WORD)
    };
    let placed = place(&draft, &by_name, rules)?;

    let mut head = match Head::of_original(&draft, tables_end, old_start) {
        Some(head) => head,
        None => new_head(&draft, &names, &by_name)?,
    };
    for &index in &by_name {
        let file = &draft.files[index];
        file.check_limit("its size", file.size, MAX_SPLIT, "bytes")?;
        let before = placed.relative(index) / WORD * WORD;
        file.check_limit("the data before it", before, WORD * MAX_SPLIT, "bytes")?;
    }
    for &FileEntry { file, at } in &head.entries {
        set_split(&mut head.table, at, entry::DATA_START, placed.relative(file) / WORD)?;
        set_split(&mut head.table, at, entry::DATA_SIZE, draft.files[file].size)?;
    }
    let old_words = old.size().saturating_sub(old_start).div_ceil(WORD);
    head.set_total(0, header::DATA_SIZE, old_words, placed.size().div_ceil(WORD))?;
    placed.after(head.table, draft)
}

fn set_split(table: &mut Table, record: u64, field: entry::Split, value: u64) -> Result<()> {
    table.set_in(record, field.low, value & 0xFFFF)?;
    table.set_in(record, field.high, value >> 16)
}

fn stored_names(draft: &Draft<'_>) -> Result<Vec<Vec<u8>>> {
    let names = draft.files.iter().map(|file| match file.old {
        Some(record) => Ok(record.name.to_vec()),
        None => draft.encode_name(file.path, file.path),
    });
    names.collect()
}

/// Level-5 pads a member that ends on a word with a whole word more. Some tools do not.
fn is_tight(draft: &Draft<'_>) -> bool {
    let mut ranges: Vec<_> = draft.old_ranges().filter(|data| !data.is_empty()).collect();
    ranges.sort_by_key(|data| data.start);
    ranges.windows(2).any(|pair| pair[0].end == pair[1].start)
        || ranges.last().is_some_and(|last| last.end == draft.original.size())
}

/// An entry before it is written. The order of the fields is that of the entries.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Named {
    crc32: u64,
    is_new: bool,
    name_start: u64,
    file: usize,
}

fn new_head(draft: &Draft<'_>, names: &[Vec<u8>], by_name: &[usize]) -> Result<Head> {
    let old = draft.original;
    let mut name_table = Table::little_endian();
    let mut named = Vec::new();
    for &index in by_name {
        let file = &draft.files[index];
        let name_start = name_table.push_name(&names[index]);
        file.check_limit("the names before it", name_start, entry::NAME_START.max, "bytes")?;
        let crc32 = match file.old {
            Some(record) => old.get_in(record.at, entry::NAME_CRC)?,
            None => crc32fast::hash(&names[index]).into(),
        };
        named.push(Named { crc32, is_new: file.old.is_none(), name_start, file: index });
    }
    named.sort_unstable();
    let collides = |pair: &&[Named]| pair[0].crc32 == pair[1].crc32 && pair[1].is_new;
    if let Some([first, second]) = named.windows(2).find(collides) {
        let other = draft.files[first.file].path;
        return Err(draft.files[second.file].refusal(format!("it has the same CRC-32 as {other}")));
    }
    let old_names = old.get(header::NAMES_START).and_then(|at| old.rest(WORD * at, "the names"));
    let container = container_like(old_names.map_or(&[], |slot| slot.bytes), &name_table.bytes)?;

    let mut table = new_header(named.len() as u64, container.len() as u64)?;
    let mut entries = Vec::new();
    for Named { crc32, name_start, file, .. } in named {
        let fields = [(entry::NAME_CRC, crc32), (entry::NAME_START, name_start)];
        entries.push(FileEntry { file, at: table.push(entry::SIZE, &fields)? });
    }
    table.bytes.extend(container);
    Ok(Head::new(table, entries))
}

fn new_header(count: u64, names_size: u64) -> Result<Table> {
    let entries_size = count * entry::SIZE;
    let names_start = header::SIZE + entries_size;
    let fields = [
        (header::COUNT, count),
        (header::COUNT_LOG2, count.next_power_of_two().ilog2().into()),
        (header::ENTRIES_START, header::SIZE / WORD),
        (header::NAMES_START, names_start / WORD),
        (header::DATA_START, (names_start + names_size) / WORD),
        (header::ENTRIES_SIZE, entries_size / WORD),
        (header::NAMES_SIZE, names_size / WORD),
    ];
    let mut table = Table::little_endian();
    table.push_starting_with(header::MAGIC, header::SIZE, &fields)?;
    Ok(table)
}
