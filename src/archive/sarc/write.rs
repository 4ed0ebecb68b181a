use std::collections::HashMap;

use super::ENTRY;
use super::alignment::{self, MAX_INFERRED};
use super::read::nameless_name;
use crate::archive::names::hash;
use crate::archive::writing::{Draft, Plan, Rules, Table, place};
use crate::error::{Error, Result};

const HEADERS: u64 = 0x20;
const MULTIPLIER: u64 = 0x65;

pub(in crate::archive) fn write(mut draft: Draft<'_>) -> Result<Plan> {
    let (old, needs) = (draft.original, needs(&draft));
    let old_start = old.u32(0x0C).unwrap_or(0);
    let tables_end = draft.old_files().map(|old| old.at + ENTRY).max().unwrap_or(HEADERS);
    let is_patched = draft.can_patch(tables_end, old_start);
    let (mut head, entries) = if is_patched {
        let entries = draft
            .in_old_order()
            .into_iter()
            .filter_map(|index| Some((index, draft.files[index].old?.at)));
        (Table::new(&old.bytes[..old_start as usize], draft.is_big_endian), entries.collect())
    } else {
        let (mut head, entries) = tables(&mut draft)?;
        let largest = needs.iter().copied().max().unwrap_or(4);
        head.pad(
            if draft.is_new() { largest } else { 1 << (old_start | MAX_INFERRED).trailing_zeros() },
            0,
        );
        head.set(0x0C, 4, head.size())?;
        (head, entries)
    };
    let order: Vec<_> = entries.iter().map(|&(index, _)| index).collect();
    let rules = Rules {
        need: Some(&|index| needs[index]),
        end: 1,
        ..Rules::new(head.size(), old_start, MAX_INFERRED)
    };
    let placed = place(&draft, &order, rules)?;
    for (index, at) in entries {
        head.set(at + 8, 4, placed.relative(index))?;
        head.set(at + 12, 4, placed.relative(index) + draft.files[index].size)?;
    }
    head.revise(8, is_patched.then_some(old.size()), placed.end)?;
    Ok(placed.after(head, draft))
}

/// The alignment that each changed or new file needs.
fn needs(draft: &Draft<'_>) -> Vec<u64> {
    let mut usual = HashMap::new();
    let needs = draft.files.iter().map(|file| {
        let Some(content) = file.content else { return 1 };
        if file.old.is_some() {
            return alignment::stated(content);
        }
        let of_its_kind = *usual.entry(file.extension()).or_insert_with(|| {
            let starts = draft
                .old_files_like(file.extension())
                .into_iter()
                .filter_map(|old| Some(old.data.as_ref()?.start));
            starts
                .reduce(|all, start| all | start)
                .map_or(1, |all| 1 << (all | MAX_INFERRED).trailing_zeros())
        });
        alignment::stated(content)
            .max(alignment::by_kind(content, file.extension()))
            .max(of_its_kind)
    });
    needs.collect()
}

/// An entry before it is sorted.
struct Entry {
    hash: u64,
    name: Option<Vec<u8>>,
    file: usize,
}

/// The entries, with new ones named and hashed as the old ones are.
fn entries(draft: &Draft<'_>, multiplier: u32) -> Result<Vec<Entry>> {
    let old = draft.original;
    let named = draft.old_files().filter(|record| old.u32(record.at + 4) != Ok(0));
    let has_names = named.clone().next().is_some();
    let is_nameless = !has_names && draft.old_files().next().is_some();
    let has_slash = has_names && named.clone().all(|record| record.name.starts_with(b"/"));
    let fits = |is_signed| {
        named
            .clone()
            .filter(move |record| {
                old.u32(record.at) == Ok(hash(&record.name, multiplier, is_signed).into())
            })
            .count()
    };
    let is_signed = fits(true) >= fits(false);

    let mut entries = Vec::new();
    for file in draft.in_old_order() {
        let path = draft.files[file].path;
        if let Some(record) = draft.files[file].old {
            let name = (old.u32(record.at + 4)? != 0).then(|| record.name.to_vec());
            entries.push(Entry { hash: old.u32(record.at)?, name, file });
            continue;
        }
        let name = [&b"/"[..usize::from(has_slash)], &draft.encode(path, path)?].concat();
        let is_hash =
            is_nameless && path.len() == 8 && path.bytes().all(|byte| byte.is_ascii_hexdigit());
        let given = u64::from_str_radix(path, 16).ok().filter(|_| is_hash);
        let hash = given.unwrap_or(hash(&name, multiplier, is_signed).into());
        entries.push(Entry { hash, name: (!is_nameless).then_some(name), file });
    }
    entries.sort_by_key(|entry| entry.hash);
    Ok(entries)
}

/// New tables with the positions blank, and each file's number with where its entry is.
fn tables(draft: &mut Draft<'_>) -> Result<(Table, Vec<(usize, u64)>)> {
    let old = draft.original;
    let multiplier = old.u16(4).and_then(|table| old.u32(table + 8)).unwrap_or(MULTIPLIER);
    draft.check_count(&draft.in_old_order(), 0x3FFF)?;
    let entries = entries(draft, multiplier as u32)?;

    let (mut head, mut names) = (Table::new(b"SARC", draft.is_big_endian), Table::new(&[], true));
    head.push(&[(0x14, 2), (0xFEFF, 2), (0, 8), (old.u16(0x10).unwrap_or(0x100), 2), (0, 2)])?;
    head.bytes.extend(b"SFAT");
    head.push(&[(12, 2), (entries.len() as u64, 2), (multiplier, 4)])?;
    let mut positions = Vec::new();
    for same in entries.chunk_by(|a, b| a.hash == b.hash) {
        let mut nameless = 0;
        for (count, entry) in (1..).zip(same) {
            let file = &draft.files[entry.file];
            if count > 1 && file.old.is_none() && same.iter().any(|other| other.name.is_none()) {
                let problem = format!(
                    "it has the hash of {}, and no name tells them apart",
                    draft.files[same[0].file].path
                );
                return Err(file.blame(Error::refused(problem)));
            }
            let word =
                entry.name.as_ref().map_or(0, |name| count << 24 | (names.push_name(name) / 4));
            names.pad(4, 0);
            file.check("one hash", count, 255, "members")?;
            file.check("the name table", names.size(), 64 << 20, "bytes")?;
            if entry.name.is_none() {
                nameless += 1;
                draft.listed_as[entry.file] = nameless_name(entry.hash, nameless);
            }
            positions.push((entry.file, head.size()));
            head.push(&[(entry.hash, 4), (word, 4), (0, 8)])?;
        }
    }
    head.bytes.extend(b"SFNT");
    head.push(&[(8, 2), (0, 2)])?;
    head.bytes.extend(names.bytes);
    Ok((head, positions))
}
