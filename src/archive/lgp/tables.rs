//! New tables, for when entries were added or removed.

use std::collections::HashMap;

use super::{NAME_SIZE, cell, conflict, entry, header};
use crate::archive::names::split;
use crate::archive::writing::{Draft, FileEntry, Head};
use crate::error::Result;
use crate::view::Table;

const USUAL_TYPE: u64 = 14;
/// As many as the game has room for.
const MAX_GROUPS: u64 = 1000;
/// How many cells of the lookup table each first character has.
const CELLS_PER_CHARACTER: u64 = 30;

/// An entry of the table of contents, before it is written.
pub(super) struct Named {
    file: usize,
    pub name: Vec<u8>,
    directory: Vec<u8>,
    /// The lookup table's cell, which only an old name can lack.
    cell: Option<u64>,
    was_grouped: bool,
}

impl Named {
    /// For the draft's file with this number.
    pub fn of(draft: &Draft<'_>, index: usize) -> Result<Self> {
        let file = &draft.files[index];
        if let Some(record) = file.old {
            let name = draft.original.part(record.at, NAME_SIZE, "a name")?.until_nul();
            // The record's name is the directory, a slash and this, or only this.
            let directory_length = (record.name.len() - name.len()).saturating_sub(1);
            return Ok(Self {
                file: index,
                name: name.into(),
                directory: record.name[..directory_length].into(),
                cell: cell_of(name),
                was_grouped: draft.original.get_in(record.at, entry::GROUP)? != 0,
            });
        }
        let (directory, name) = split(file.path);
        let directory = draft.encode_name(file.path, directory)?;
        let name = draft.encode_name(file.path, name)?;
        file.check_limit("the name", name.len() as u64, NAME_SIZE - 1, "bytes")?;
        let max_directory = conflict::DIRECTORY_SIZE - 1;
        file.check_limit("its directory", directory.len() as u64, max_directory, "bytes")?;
        let Some(cell) = cell_of(&name) else {
            return Err(file.refusal(
                "the game finds a name by its first two characters, \
                 which have to be letters, digits, _ or -",
            ));
        };
        Ok(Self { file: index, name, directory, cell: Some(cell), was_grouped: false })
    }
}

/// The game looks a name up by its first two characters.
fn cell_of(name: &[u8]) -> Option<u64> {
    let value = |character: u8| match character.to_ascii_lowercase() {
        letter @ b'a'..=b'z' => Some(u64::from(letter - b'a')),
        digit @ b'0'..=b'9' => Some(u64::from(digit - b'0')),
        b'_' => Some(10),
        b'-' => Some(11),
        _ => None,
    };
    let &[first, second] = name.first_chunk()?;
    let column = if second == b'.' { 0 } else { value(second)? + 1 };
    Some(CELLS_PER_CHARACTER * value(first)? + column)
}

pub(super) fn new_head(draft: &mut Draft<'_>, mut named: Vec<Named>) -> Result<Head> {
    draft.check_count(conflict::ENTRY_INDEX.max)?;
    named.sort_by_key(|entry| entry.cell.unwrap_or(u64::MAX));
    let mut groups = same_names(draft, &named)?;
    for group in &groups {
        warn_of_directories(draft, &named[group[0]], group.len() > 1);
    }
    groups.retain(|group| group.len() > 1 || named[group[0]].was_grouped);
    let mut group_numbers = vec![0; named.len()];
    for (number, group) in (1..).zip(&groups) {
        let first = &draft.files[named[group[0]].file];
        first.check_limit("the archive", number, MAX_GROUPS, "names that repeat")?;
        for &index in group {
            group_numbers[index] = number;
        }
    }

    let old = draft.original;
    let magic = old.bytes.get(..header::MAGIC.len()).unwrap_or(header::MAGIC);
    let mut table = Table::little_endian();
    table.push_starting_with(magic, header::SIZE, &[(header::COUNT, named.len() as u64)])?;
    let mut entries = Vec::new();
    for (&Named { file, ref name, .. }, group) in named.iter().zip(group_numbers) {
        let kind = match draft.files[file].old {
            Some(record) => old.get_in(record.at, entry::TYPE)?,
            None => USUAL_TYPE,
        };
        let fields = [(entry::TYPE, kind), (entry::GROUP, group)];
        entries.push(FileEntry { file, at: table.push_starting_with(name, entry::SIZE, &fields)? });
    }
    push_lookup_table(&mut table, &named)?;
    push_conflict_table(&mut table, &named, &groups)?;
    Ok(Head::new(table, entries))
}

/// For each name, the indexes of the entries that have it.
fn same_names(draft: &Draft<'_>, named: &[Named]) -> Result<Vec<Vec<usize>>> {
    let mut groups = Vec::<Vec<usize>>::new();
    let mut group_of_name = HashMap::new();
    let mut paths = HashMap::new();
    for (index, entry) in named.iter().enumerate() {
        let file = &draft.files[entry.file];
        let name = entry.name.to_ascii_lowercase();
        let directory = entry.directory.to_ascii_lowercase();
        if let Some(other) = paths.insert((name.clone(), directory), file.path)
            && file.old.is_none()
        {
            return Err(
                file.refusal(format!("the game ignores case, and cannot tell it from {other}"))
            );
        }
        let number = *group_of_name.entry(name).or_insert(groups.len());
        if number == groups.len() {
            groups.push(Vec::new());
        }
        groups[number].push(index);
    }
    Ok(groups)
}

/// Only a name that repeats has a directory. `first` is the first entry of its name.
fn warn_of_directories(draft: &mut Draft<'_>, first: &Named, name_repeats: bool) {
    if first.was_grouped {
        return;
    }
    let file = &mut draft.files[first.file];
    let path = file.path;
    if name_repeats && file.old.is_some() {
        draft.warnings.push(format!(
            "member {path} has no directory, and now shares its name; the game may not find it"
        ));
    } else if !name_repeats && !first.directory.is_empty() {
        let (_, name) = split(path);
        file.listed_as = name.into();
        draft.warnings.push(format!(
            "member {path} loses its directory: LGP keeps one only where a name repeats"
        ));
    }
}

/// `named` is sorted by cell.
fn push_lookup_table(table: &mut Table, named: &[Named]) -> Result<()> {
    let start = table.push(cell::COUNT * cell::SIZE, &[])?;
    let mut first = 1;
    for run in named.chunk_by(|a, b| a.cell == b.cell) {
        let Some(cell) = run[0].cell else { break };
        let record = start + cell * cell::SIZE;
        table.set_in(record, cell::FIRST_ENTRY, first)?;
        table.set_in(record, cell::ENTRY_COUNT, run.len() as u64)?;
        first += run.len() as u64;
    }
    Ok(())
}

fn push_conflict_table(table: &mut Table, named: &[Named], groups: &[Vec<usize>]) -> Result<()> {
    table.push_number(conflict::COUNT, groups.len() as u64)?;
    for group in groups {
        table.push_number(conflict::COUNT, group.len() as u64)?;
        for &index in group {
            let fields = [(conflict::ENTRY_INDEX, index as u64)];
            table.push_starting_with(&named[index].directory, conflict::SIZE, &fields)?;
        }
    }
    Ok(())
}
