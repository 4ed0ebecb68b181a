use std::collections::BTreeMap;

use super::{DIRECTORY, FILE};
use crate::archive::listing::decode_table;
use crate::archive::names::split;
use crate::archive::types::Record;
use crate::archive::writing::{Draft, Placed, Plan, Rules, Table, container_like, place};
use crate::error::{Error, Result};
use crate::view::View;

const HEADER: u64 = 0x48;
/// The header's fields that lead to the directories, their hashes, the files and the names.
const TABLES: [u64; 4] = [0x04, 0x08, 0x0C, 0x10];
const ROOT_CRC: u64 = 0xFFFF_FFFF;

pub(in crate::archive) fn write(draft: Draft<'_>) -> Result<Plan> {
    let old = draft.original;
    let old_start = old.u32(0x14).unwrap_or(0);
    let positions = TABLES.map(|field| old.u32(field).unwrap_or(0));
    // A slot runs to the next position.
    let slots = positions.map(|start| {
        let end = positions
            .into_iter()
            .chain([old_start])
            .filter(|&end| end > start)
            .fold(old.size(), u64::min);
        old.bytes.get(start as usize..end as usize).unwrap_or_default()
    });
    let old_tables = slots.map(|slot| decode_table(View::little_endian(slot)).ok());

    let mut order = draft.in_old_order();
    order.sort_by_key(|&index| split(draft.files[index].path));
    let last_end = draft.old_files().filter_map(|old| Some(old.data.as_ref()?.end)).max();
    let is_padded = draft.is_new() || last_end != Some(old.size());
    // Positions are relative, so the data can be laid out before the tables' size is known.
    let placed = place(
        &draft,
        &order,
        Rules { end: if is_padded { 4 } else { 1 }, ..Rules::new(old_start, old_start, 4) },
    )?;

    let mut head = Table::new(old.bytes.get(..HEADER as usize).unwrap_or(b"ARC0"), false);
    head.pad(HEADER, 0);
    let mut tables = old_tables.clone();
    if draft.can_patch(positions.into_iter().fold(HEADER, u64::max), old_start) {
        let mut files = Table::new(old_tables[2].as_deref().unwrap_or_default(), false);
        for (index, file) in draft.files.iter().enumerate() {
            let at = file.old.map_or(0, |old| old.at);
            files.set(at + 8, 4, placed.relative(index))?;
            files.set(at + 12, 4, file.size)?;
        }
        tables[2] = Some(files.bytes);
        if tables == old_tables {
            return Ok(placed.after(Table::new(&old.bytes[..old_start as usize], false), draft));
        }
    } else {
        tables =
            new_tables(&draft, &old_tables, &placed, &mut head)?.map(|table| Some(table.bytes));
    }
    for (index, field) in TABLES.into_iter().enumerate() {
        head.set(field, 4, head.size())?;
        match tables[index].as_ref().filter(|_| tables[index] != old_tables[index]) {
            Some(table) => head.bytes.extend(container_like(slots[index], table)?),
            None => head.bytes.extend(slots[index]),
        }
        head.pad(4, 0);
    }
    head.set(0x14, 4, head.size())?;
    Ok(placed.after(head, draft))
}

/// A directory or a file, as it will be stored.
struct Entry<'a> {
    path: &'a str,
    name: Vec<u8>,
    crc32: u64,
    is_new: bool,
    /// A file's number in the draft.
    file: usize,
    name_at: u64,
}

/// Sorts by CRC, which is all that the game looks at.
fn sort_by_crc(entries: &mut [&Entry<'_>]) -> Result<()> {
    entries.sort_by_key(|entry| (entry.crc32, entry.is_new));
    match entries.windows(2).find(|pair| pair[0].crc32 == pair[1].crc32 && pair[1].is_new) {
        Some([first, second]) => Err(Error::refused(format!(
            "member {}: it has the same CRC-32 as {}",
            second.path, first.path
        ))),
        _ => Ok(()),
    }
}

/// Each directory with its files, by path.
fn entries<'a>(
    draft: &Draft<'a>,
    old_tables: &[Option<Vec<u8>>; 4],
) -> Result<BTreeMap<&'a str, (Entry<'a>, Vec<Entry<'a>>)>> {
    let stored_crc = |record: &Record| {
        let table =
            old_tables[if record.data.is_some() { 2 } else { 0 }].as_deref().unwrap_or_default();
        View::little_endian(table).u32(record.at)
    };
    let crc_of = |name: &[u8], is_lower| {
        u64::from(crc32fast::hash(&if is_lower { name.to_ascii_lowercase() } else { name.into() }))
    };
    let fits = |record: &Record, is_lower| stored_crc(record) == Ok(crc_of(&record.name, is_lower));
    let is_lower = draft.records.iter().any(|record| fits(record, true) && !fits(record, false));
    let entry = |path: &'a str, name: &str, old: Option<&Record>, file| {
        let name = old.map_or_else(|| draft.encode(path, name), |old| Ok(old.name.to_vec()))?;
        let crc32 = old.map_or(
            Ok(if path.is_empty() { ROOT_CRC } else { crc_of(&name, is_lower) }),
            stored_crc,
        )?;
        Ok::<_, Error>(Entry { path, name, crc32, is_new: old.is_none(), file, name_at: 0 })
    };
    let old_directories: BTreeMap<_, _> = draft
        .records
        .iter()
        .filter(|old| old.data.is_none())
        .map(|old| (&old.path[..], old))
        .collect();
    let mut all = BTreeMap::new();
    for &path in draft.directories.iter().chain(&[""]) {
        let name = if path.is_empty() { String::new() } else { format!("{path}/") };
        all.insert(path, (entry(path, &name, old_directories.get(path).copied(), 0)?, Vec::new()));
    }
    for (index, file) in draft.files.iter().enumerate() {
        let (directory, name) = split(file.path);
        let directory = file
            .old
            .and_then(|old| old.parent)
            .map_or(directory, |parent| &draft.records[parent].path);
        if let Some((_, files)) = all.get_mut(directory) {
            files.push(entry(file.path, name, file.old, index)?);
        }
    }
    Ok(all)
}

/// The four tables. It also fills in the header's counts.
fn new_tables(
    draft: &Draft<'_>,
    old_tables: &[Option<Vec<u8>>; 4],
    placed: &Placed,
    head: &mut Table,
) -> Result<[Table; 4]> {
    let [mut directories, mut hashes, mut files, mut names] =
        [(); 4].map(|()| Table::new(&[], false));
    let mut all = entries(draft, old_tables)?;
    for (directory, inside) in all.values_mut() {
        inside.sort_by_key(|file| file.path);
        [directory]
            .into_iter()
            .chain(inside)
            .for_each(|entry| entry.name_at = names.push_name(&entry.name));
    }
    let mut sorted: Vec<_> = all.values().map(|(directory, _)| directory).collect();
    sort_by_crc(&mut sorted)?;
    let mut children = BTreeMap::<_, Vec<_>>::new();
    for directory in sorted.iter().filter(|directory| !directory.path.is_empty()) {
        children.entry(split(directory.path).0).or_default().push((directory.crc32, 4));
    }
    for (count, directory) in (1..).zip(sorted) {
        let (below, mut inside) = (
            children.remove(directory.path).unwrap_or_default(),
            Vec::from_iter(&all[directory.path].1),
        );
        sort_by_crc(&mut inside)?;
        let (first, base) =
            (files.size() / FILE, directory.name_at + directory.name.len() as u64 + 1);
        let limits = [
            ("the archive", count, "directories"),
            ("what comes before it", first, "files"),
            ("the directory", inside.len() as u64, "files"),
        ];
        for (what, amount, unit) in limits {
            Error::check_limit(what, amount, 0xFFFF, unit)
                .map_err(|error| error.within(format!("member {}/", directory.path)))?;
        }
        let counts = [hashes.size() / 4, below.len() as u64, first, inside.len() as u64];
        directories.push(
            &[
                &[(directory.crc32, 4)][..],
                &counts.map(|count| (count, 2)),
                &[(base, 4), (directory.name_at, 4)],
            ]
            .concat(),
        )?;
        hashes.push(&below)?;
        for file in inside {
            files.push(
                &[
                    file.crc32,
                    file.name_at - base,
                    placed.relative(file.file),
                    draft.files[file.file].size,
                ]
                .map(|field| (field, 4)),
            )?;
        }
    }
    let (directory_count, file_count) = (directories.size() / DIRECTORY, files.size() / FILE);
    let total = (directories.size() + hashes.size() + files.size() + names.size() + 0x20)
        .next_multiple_of(4);
    let fields = [
        (0x18, 2, directory_count),
        (0x1A, 2, hashes.size() / 4),
        (0x1C, 4, file_count),
        (0x20, 4, total),
        (0x38, 4, directory_count),
        (0x3C, 4, file_count),
    ];
    fields.into_iter().try_for_each(|(at, size, value)| head.set(at, size, value))?;
    Ok([directories, hashes, files, names])
}
