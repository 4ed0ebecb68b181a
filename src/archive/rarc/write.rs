use std::collections::HashMap;

use super::tables::new_head;
use super::{ALIGNMENT, INFO, directory, entry, flag, header, info};
use crate::archive::types::Record;
use crate::archive::writing::{Draft, FileEntry, Head, Placed, Plan, Rules, place};
use crate::error::Result;

/// Where a member is loaded. The data is sorted by this.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Destination {
    MainRam,
    AudioRam,
    Disc,
}

impl Destination {
    const FLAGS: u64 = flag::MAIN_RAM | flag::AUDIO_RAM | flag::LEFT_ON_DISC;

    fn of(flags: u64) -> Self {
        if flags & flag::MAIN_RAM != 0 {
            Self::MainRam
        } else if flags & flag::AUDIO_RAM != 0 {
            Self::AudioRam
        } else {
            Self::Disc
        }
    }
}

pub(in crate::archive) fn write(mut draft: Draft<'_>) -> Result<Plan<'_>> {
    let old = draft.original;
    let flags = flags(&draft);
    let old_start = INFO + old.get(header::DATA_START).unwrap_or(0);
    let table_end = |start, count, size| {
        let old_field = |field| old.get_in(INFO, field).unwrap_or(0);
        INFO + old_field(start) + old_field(count) * size
    };
    let tables_end = u64::max(
        table_end(info::DIRECTORIES_START, info::DIRECTORY_COUNT, directory::SIZE),
        table_end(info::ENTRIES_START, info::ENTRY_COUNT, entry::SIZE),
    );

    let mut head = match Head::of_original(&draft, tables_end, old_start) {
        Some(head) => head,
        None => new_head(&mut draft)?,
    };
    let group =
        |index: usize| if head.is_patched { 0 } else { Destination::of(flags[index]) as u8 };
    let rules = Rules { group: &group, ..Rules::new(head.size(), old_start, ALIGNMENT) };
    let placed = place(&draft, &head.order(), rules)?;
    for &FileEntry { file, at } in &head.entries {
        head.table.set_in(at, entry::FLAGS, flags[file])?;
        head.table.set_in(at, entry::DATA_START, placed.relative(file))?;
        head.table.set_in(at, entry::DATA_SIZE, draft.files[file].size)?;
    }
    set_totals(&mut head, &draft, old_start, &placed, &flags)?;
    placed.after(head.table, draft)
}

/// The sizes that the header gives.
struct Totals {
    file: u64,
    data: u64,
    main_ram: u64,
    audio_ram: u64,
    disc: u64,
}

impl Totals {
    /// For data from `start` to `end`, with each member's flags and offset.
    fn of(start: u64, end: u64, members: impl Iterator<Item = (u64, u64)> + Clone) -> Self {
        let start_of = |destination| {
            let later = members.clone().filter(|&(flags, _)| Destination::of(flags) >= destination);
            later.map(|(_, offset)| offset).fold(end, u64::min)
        };
        let audio_start = start_of(Destination::AudioRam);
        let disc_start = start_of(Destination::Disc);
        Self {
            file: end,
            data: end.saturating_sub(start),
            main_ram: audio_start.saturating_sub(start),
            audio_ram: disc_start - audio_start,
            disc: end - disc_start,
        }
    }
}

fn set_totals(
    head: &mut Head,
    draft: &Draft<'_>,
    old_start: u64,
    placed: &Placed,
    flags: &[u64],
) -> Result<()> {
    let old_members = draft
        .old_files()
        .filter_map(|record| Some((old_flags(draft, record), record.data.as_ref()?.start)));
    let old = Totals::of(old_start, draft.original.size(), old_members);
    let members = flags.iter().copied().zip(placed.offsets.iter().copied());
    let new = Totals::of(head.size(), placed.end, members);

    head.set_total(0, header::FILE_SIZE, old.file, new.file)?;
    head.set_total(0, header::DATA_SIZE, old.data, new.data)?;
    head.set_total(0, header::MAIN_RAM_SIZE, old.main_ram, new.main_ram)?;
    head.set_total(0, header::AUDIO_RAM_SIZE, old.audio_ram, new.audio_ram)?;
    // Most tools leave the disc's total 0, and some insist on that.
    if draft.original.get(header::DISC_SIZE).is_ok_and(|size| size != 0) {
        head.set_total(0, header::DISC_SIZE, old.disc, new.disc)?;
    }
    Ok(())
}

fn old_flags(draft: &Draft<'_>, record: &Record) -> u64 {
    draft.original.get_in(record.at, entry::FLAGS).unwrap_or(0)
}

/// Each file's flags. A new one is loaded where its kind is, and compression follows the content.
fn flags(draft: &Draft<'_>) -> Vec<u64> {
    let marks_compression =
        draft.old_files().any(|record| old_flags(draft, record) & flag::COMPRESSED != 0);
    let for_new_files = flag::FILE | if marks_compression { flag::COMPRESSED } else { 0 };
    let mut destinations = HashMap::new();
    let flags = draft.files.iter().map(|file| {
        let flags = match file.old {
            Some(record) => old_flags(draft, record),
            None => {
                let usual = || usual_destination(draft, file.extension());
                for_new_files | *destinations.entry(file.extension()).or_insert_with(usual)
            }
        };
        match file.new {
            Some(new) if flags & flag::COMPRESSED != 0 => {
                flags & !(flag::COMPRESSED | flag::YAZ0) | compression_flags(&new.head)
            }
            _ => flags,
        }
    });
    flags.collect()
}

/// The flag for where all of the original's files of this kind are loaded.
fn usual_destination(draft: &Draft<'_>, extension: &str) -> u64 {
    let like = draft.old_files_like(extension).into_iter();
    let each = like.map(|record| old_flags(draft, record) & Destination::FLAGS);
    each.reduce(|all, one| all & one).filter(|&shared| shared != 0).unwrap_or(flag::MAIN_RAM)
}

fn compression_flags(start: &[u8]) -> u64 {
    match start.first_chunk() {
        Some(b"Yaz0") => flag::COMPRESSED | flag::YAZ0,
        Some(b"Yay0") => flag::COMPRESSED,
        _ => 0,
    }
}
