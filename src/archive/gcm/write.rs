use std::io;

use super::arrange::{Arrangement, LEAST_ALIGNMENT, Piece, Room};
use super::disc::System;
use super::header::{self, Positions};
use super::{CAPACITY, STREAM_BLOCK, cautions, members, table};
use crate::archive::fst::Fst;
use crate::archive::writing::plan::Part;
use crate::archive::writing::{Draft, File, Head, Plan, lowest_bit};
use crate::error::Error;

/// For the program and the table.
const SYSTEM_ALIGNMENT: u64 = 0x100;

pub(in crate::archive) fn write(mut draft: Draft<'_>) -> io::Result<Plan<'_>> {
    let system = members::check(&mut draft)?;
    if draft.is_unedited() {
        return Ok(Plan::of_original(draft)?);
    }
    let disc = draft.original;
    let old = System::of(disc)?;
    let mut table = table::make(&mut draft, &old)?;

    let pieces = pieces(&draft, system, &table);
    let room = Room {
        start: header::BI2.end + draft.files[system.apploader].size,
        old_size: disc.size(),
        capacity: CAPACITY.max(disc.size()),
    };
    let Arrangement { offsets: places, size } = Arrangement::of(&pieces, room);
    Error::check_limit("the disc", size, u32::MAX.into(), "bytes")?;
    // What is no piece stays where it was: the start of the disc, and the empty files.
    let old_start = |file: &File<'_>| file.old_range().map_or(STREAM_BLOCK, |old| old.start);
    let mut offsets: Vec<_> = draft.files.iter().map(old_start).collect();
    for (piece, offset) in pieces.iter().zip(places) {
        offsets[piece.file] = offset;
    }

    Fst::locate(&mut table, &draft.files, &offsets)?;
    let positions = Positions {
        dol_start: offsets[system.dol],
        fst_start: offsets[system.fst],
        fst_size: table.size(),
        disc_size: size,
    };
    draft.files[system.fst].rewrite(|_| Ok(table.table.bytes))?;
    draft.files[system.boot].rewrite(|edited| header::renewed(edited, disc, &positions))?;

    let warnings = cautions::warnings(&draft, system, size)?;
    draft.warnings.extend(warnings);
    let parts = parts(&draft, &offsets, size);
    Ok(Plan::of_parts(draft, parts)?)
}

/// The program and the table, and then the files in the table's order.
fn pieces(draft: &Draft<'_>, system: System<usize>, table: &Head) -> Vec<Piece> {
    let piece = |number: usize| {
        let file = &draft.files[number];
        let old = file.old_range();
        // Nothing says which files are streamed, or need some other alignment. Their offsets do.
        let alignment =
            old.as_ref().map_or(STREAM_BLOCK, |old| lowest_bit(old.start, STREAM_BLOCK));
        Piece {
            file: number,
            old,
            is_changed: file.is_changed(),
            size: file.size,
            alignment: alignment.max(LEAST_ALIGNMENT),
        }
    };
    let dol = Piece { alignment: SYSTEM_ALIGNMENT, ..piece(system.dol) };
    let fst = Piece {
        is_changed: true,
        size: table.size(),
        alignment: SYSTEM_ALIGNMENT,
        ..piece(system.fst)
    };
    let files = table.order().into_iter().map(piece).filter(|piece| piece.size > 0);
    [dol, fst].into_iter().chain(files).collect()
}

/// What has changed or moved, and the original's bytes everywhere else.
fn parts(draft: &Draft<'_>, offsets: &[u64], size: u64) -> Vec<(u64, Part)> {
    let mut patches = Vec::new();
    for (number, (file, &offset)) in draft.files.iter().zip(offsets).enumerate() {
        let part = match file.old_range() {
            _ if file.size == 0 => continue,
            Some(old) if !file.is_changed() && old.start == offset => continue,
            Some(old) if !file.is_changed() => Part::Original(old),
            _ => Part::Member(number),
        };
        patches.push((offset..offset + file.size, part));
    }
    patches.sort_by_key(|(range, _)| range.start);
    // Twins that have moved together are stored once.
    patches.dedup_by_key(|(range, _)| range.start);

    let old_size = draft.original.size();
    let between = |start: u64, end: u64| {
        let kept_end = old_size.clamp(start, end);
        let zeros = Part::Fill { count: end - kept_end, byte: 0 };
        [(start, Part::Original(start..kept_end)), (kept_end, zeros)]
    };
    let mut parts = Vec::new();
    let mut end = 0;
    for (range, part) in patches {
        parts.extend(between(end, range.start));
        parts.push((range.start, part));
        end = range.end;
    }
    parts.extend(between(end, size));
    parts
}
