use std::collections::HashMap;

use super::tables::tables;
use super::{DIRECTORY, ENTRY, INFO};
use crate::archive::writing::{Draft, File, Plan, Rules, Table, place};
use crate::error::Result;

const IS_FILE: u64 = 0x01;
const MAIN_RAM: u64 = 0x10;
const AUDIO_RAM: u64 = 0x20;
/// The bits that say where a member is loaded: the two above, or left on the disc.
const PLACE: u64 = 0x70;
const COMPRESSED: u64 = 0x04;
const AS_YAZ0: u64 = 0x80;

pub(in crate::archive) fn write(mut draft: Draft<'_>) -> Result<Plan> {
    let (old, flags) = (draft.original, flags(&draft));
    let field = |at| old.u32(at).unwrap_or(0);
    let old_start = INFO + field(0x0C);
    let ends = [(0x20, DIRECTORY), (0x28, ENTRY)]
        .map(|(at, size)| INFO + field(at + 4) + field(at) * size);
    let is_patched = draft.can_patch(ends[0].max(ends[1]), old_start);
    let (mut head, entries) = if is_patched {
        let entries = draft
            .in_old_order()
            .into_iter()
            .filter_map(|index| Some((index, draft.files[index].old?.at)));
        (Table::new(&old.bytes[..old_start as usize], draft.is_big_endian), entries.collect())
    } else {
        tables(&mut draft)?
    };
    let (start, order): (_, Vec<_>) =
        (head.size(), entries.iter().map(|&(index, _)| index).collect());
    let regrouped = |index: usize| if is_patched { 0 } else { group(flags[index]) };
    let placed =
        place(&draft, &order, Rules { group: &regrouped, ..Rules::new(start, old_start, 32) })?;
    for (index, at) in entries {
        head.set(at + if draft.is_big_endian { 4 } else { 7 }, 1, flags[index])?;
        head.set(at + 8, 4, placed.relative(index))?;
        head.set(at + 12, 4, draft.files[index].size)?;
    }

    let new = totals(
        start,
        placed.end,
        (0..flags.len()).map(|index| (flags[index], placed.offsets[index])),
    );
    let old_members = draft
        .old_files()
        .filter_map(|record| Some((field(record.at + 4) >> 24, record.data.as_ref()?.start)));
    let before = is_patched.then(|| totals(old_start, old.size(), old_members));
    // Most tools leave the disc's total 0, and some insist on that.
    let fields = [4, 0x10, 0x14, 0x18, 0x1C].into_iter().take(if field(0x1C) == 0 { 4 } else { 5 });
    for (index, at) in fields.enumerate() {
        head.revise(at, before.map(|before| before[index]), new[index])?;
    }
    Ok(placed.after(head, draft))
}

/// Data is sorted by where it is loaded: main RAM, audio RAM, then not at all.
fn group(flags: u64) -> u8 {
    [MAIN_RAM, AUDIO_RAM].iter().position(|bit| flags & bit != 0).unwrap_or(2) as u8
}

/// The sizes of the archive, of its data, and of each group in that.
fn totals(start: u64, end: u64, members: impl Iterator<Item = (u64, u64)> + Clone) -> [u64; 5] {
    let [audio, disc] = [1, 2].map(|least| {
        let later = members.clone().filter(|&(flags, _)| group(flags) >= least);
        later.map(|(_, offset)| offset).fold(end, u64::min)
    });
    [end, end - start, audio - start, disc - audio, end - disc]
}

/// Each file's flags. A new one is loaded where its kind is, and compression follows the content.
fn flags(draft: &Draft<'_>) -> Vec<u64> {
    let old_flags = |at| draft.original.u32(at + 4).unwrap_or(0) >> 24;
    let marks_compression = draft.old_files().any(|old| old_flags(old.at) & COMPRESSED != 0);
    let mut usual = HashMap::new();
    let mut new_flags = |file: &File<'_>| {
        *usual.entry(file.extension().to_owned()).or_insert_with(|| {
            let places = draft
                .old_files_like(file.extension())
                .into_iter()
                .map(|old| old_flags(old.at) & PLACE);
            let shared = places.reduce(|all, place| all & place).filter(|&shared| shared != 0);
            IS_FILE | shared.unwrap_or(MAIN_RAM) | if marks_compression { COMPRESSED } else { 0 }
        })
    };
    let flags = draft.files.iter().map(|file| {
        let flags = file.old.map_or_else(|| new_flags(file), |old| old_flags(old.at));
        let plain = flags & !(COMPRESSED | AS_YAZ0);
        match file.content.filter(|_| flags & COMPRESSED != 0).map(|content| content.head.get(..4))
        {
            None => flags,
            Some(Some(b"Yaz0")) => plain | COMPRESSED | AS_YAZ0,
            Some(Some(b"Yay0")) => plain | COMPRESSED,
            Some(_) => plain,
        }
    });
    flags.collect()
}
