use std::collections::HashMap;

use super::{CONFLICT, ENTRY, HEADER, LOOKUP_TABLE, NAME};
use crate::archive::names::split;
use crate::archive::writing::{Draft, Plan, Rules, Table, place};
use crate::error::{Error, Result};

const MEMBER_HEADER: u64 = NAME + 4;
const TRAILER: &[u8] = b"FINAL FANTASY7";
const USUAL_TYPE: u64 = 14;

/// An entry of the table of contents.
struct Entry {
    file: usize,
    name: Vec<u8>,
    directory: Vec<u8>,
    /// The lookup table's cell, which only an old name can lack.
    cell: Option<u64>,
    was_grouped: bool,
}

pub(in crate::archive) fn write(mut draft: Draft<'_>) -> Result<Plan> {
    let old = draft.original;
    let starts = draft.old_files().filter_map(|old| Some(old.data.as_ref()?.start - MEMBER_HEADER));
    let old_start =
        starts.min().unwrap_or(old.bytes.strip_suffix(TRAILER).unwrap_or(old.bytes).len() as u64);
    let mut order = draft.in_old_order();
    let entries = order.iter().map(|&file| entry(&draft, file)).collect::<Result<Vec<_>>>()?;
    let mut names = vec![Vec::new(); order.len()];
    entries.iter().for_each(|entry| names[entry.file] = padded(&entry.name, NAME));

    let (mut head, positions) = if draft.can_patch(HEADER + ENTRY * order.len() as u64, old_start) {
        let positions = draft.files.iter().filter_map(|file| Some(file.old?.at)).collect();
        (Table::new(&old.bytes[..old_start as usize], false), positions)
    } else {
        draft.check_count(&order, 0xFFFF)?;
        tables(&mut draft, entries)?
    };
    // New data goes last, by its name in capitals.
    let old_data = |index: usize| draft.files[index].old.and_then(|old| old.data.clone());
    order.sort_by_cached_key(|&index| {
        (old_data(index).map_or(u64::MAX, |data| data.start), names[index].to_ascii_uppercase())
    });
    let header = |index: usize| {
        // The name before the data can differ from the table's.
        let own =
            old_data(index).and_then(|data| old.part(data.start - MEMBER_HEADER, NAME, "").ok());
        [
            own.map_or(&names[index][..], |own| own.bytes),
            &(draft.files[index].size as u32).to_le_bytes(),
        ]
        .concat()
    };
    let rules = Rules {
        header: (MEMBER_HEADER, &header),
        trailer: TRAILER,
        ..Rules::new(head.size(), old_start, 1)
    };
    let placed = place(&draft, &order, rules)?;
    for (index, at) in positions.into_iter().enumerate() {
        head.set(at + NAME, 4, placed.offsets[index] - MEMBER_HEADER)?;
    }
    Ok(placed.after(head, draft))
}

fn padded(name: &[u8], size: u64) -> Vec<u8> {
    name.iter().copied().chain(std::iter::repeat(0)).take(size as usize).collect()
}

/// The game looks a name up by its first two characters.
fn cell(name: &[u8]) -> Option<u64> {
    let value = |character: u8| match character.to_ascii_lowercase() {
        letter @ b'a'..=b'z' => Some(u64::from(letter - b'a')),
        digit @ b'0'..=b'9' => Some(u64::from(digit - b'0')),
        b'_' => Some(10),
        b'-' => Some(11),
        _ => None,
    };
    let &[first, second] = name.first_chunk()?;
    Some(30 * value(first)? + if second == b'.' { 0 } else { value(second)? + 1 })
}

fn entry(draft: &Draft<'_>, index: usize) -> Result<Entry> {
    let file = &draft.files[index];
    if let Some(record) = file.old {
        let name = draft.original.part(record.at, NAME, "a name")?.until_nul();
        let directory = &record.name[..(record.name.len() - name.len()).saturating_sub(1)];
        let was_grouped = draft.original.u16(record.at + 25)? != 0;
        return Ok(Entry {
            file: index,
            name: name.into(),
            directory: directory.into(),
            cell: cell(name),
            was_grouped,
        });
    }
    let (directory, name) = split(file.path);
    let (directory, name) = (draft.encode(file.path, directory)?, draft.encode(file.path, name)?);
    file.check("the name", name.len() as u64, NAME - 1, "bytes")?;
    file.check("its directory", directory.len() as u64, 127, "bytes")?;
    let problem = "the game finds a name by its first two characters, which have to be letters, digits, _ or -";
    let cell = Some(cell(&name).ok_or_else(|| file.blame(Error::refused(problem)))?);
    Ok(Entry { file: index, name, directory, cell, was_grouped: false })
}

/// The entries that share each name, by their index, where the name needs a group.
fn groups(draft: &mut Draft<'_>, entries: &[Entry]) -> Result<Vec<Vec<usize>>> {
    let (mut numbers, mut paths, mut groups) =
        (HashMap::new(), HashMap::new(), Vec::<Vec<usize>>::new());
    for (index, entry) in entries.iter().enumerate() {
        let (name, file) = (entry.name.to_ascii_lowercase(), &draft.files[entry.file]);
        if let (Some(other), None) = (
            paths.insert((name.clone(), entry.directory.to_ascii_lowercase()), file.path),
            file.old,
        ) {
            return Err(file.blame(Error::refused(format!(
                "the game ignores case, and cannot tell it from {other}"
            ))));
        }
        let number = *numbers.entry(name).or_insert(groups.len());
        groups.resize(groups.len().max(number + 1), Vec::new());
        groups[number].push(index);
    }
    groups.retain(|group| {
        let (entry, path) = (&entries[group[0]], draft.files[entries[group[0]].file].path);
        let is_old = draft.files[entry.file].old.is_some();
        if group.len() > 1 && is_old && !entry.was_grouped {
            draft.warnings.push(format!(
                "member {path} has no directory, and now shares its name; the game may not find it"
            ));
        } else if group.len() == 1 && !entry.was_grouped && !entry.directory.is_empty() {
            draft.warnings.push(format!(
                "member {path} loses its directory: LGP keeps one only where a name repeats"
            ));
            draft.listed_as[entry.file] = split(path).1.into();
        }
        group.len() > 1 || entry.was_grouped
    });
    Ok(groups)
}

/// New tables with the positions blank, and where each file's entry is.
fn tables(draft: &mut Draft<'_>, mut entries: Vec<Entry>) -> Result<(Table, Vec<u64>)> {
    entries.sort_by_key(|entry| entry.cell.unwrap_or(u64::MAX));
    let groups = groups(draft, &entries)?;
    let (mut conflicts, mut group_of) = (Table::new(&[], false), vec![0; entries.len()]);
    conflicts.push(&[(groups.len() as u64, 2)])?;
    for (number, group) in (1..).zip(groups) {
        draft.files[entries[group[0]].file].check(
            "the archive",
            number,
            1000,
            "names that repeat",
        )?;
        conflicts.push(&[(group.len() as u64, 2)])?;
        for index in group {
            group_of[index] = number;
            conflicts.bytes.extend(padded(&entries[index].directory, CONFLICT - 2));
            conflicts.push(&[(index as u64, 2)])?;
        }
    }

    let old = draft.original;
    let mut head = Table::new(old.bytes.get(..12).unwrap_or(b"\0\0SQUARESOFT"), false);
    head.push(&[(entries.len() as u64, 4)])?;
    let (mut positions, mut cells) = (vec![0; entries.len()], [(0, 0); LOOKUP_TABLE as usize / 4]);
    for (index, entry) in entries.iter().enumerate() {
        positions[entry.file] = head.size();
        head.bytes.extend(padded(&entry.name, NAME));
        let kind =
            draft.files[entry.file].old.map_or(Ok(USUAL_TYPE), |record| old.u8(record.at + 24))?;
        head.push(&[(0, 4), (kind, 1), (group_of[index], 2)])?;
        if let Some((first, count)) = entry.cell.map(|cell| &mut cells[cell as usize]) {
            (*first, *count) = (index as u64 + 1 - *count, *count + 1);
        }
    }
    cells.into_iter().try_for_each(|(first, count)| head.push(&[(first, 2), (count, 2)]))?;
    head.bytes.extend(conflicts.bytes);
    Ok((head, positions))
}
