//! Lays out the members' data, by one method for every format.
//!
//! Old members stay in their order and keep the alignment that their old position had. Where one
//! follows the same member as before, the old gap is copied if that leaves it aligned. So with
//! nothing edited, every byte comes out where it was.

use std::collections::HashMap;
use std::ops::Range;

use super::draft::{Draft, File};
use super::plan::{Piece, Plan};
use super::table::Table;
use crate::error::Result;

/// What a format asks of its data.
#[derive(Clone, Copy)]
pub(in crate::archive) struct Rules<'a> {
    /// Where the data starts, and where it did in the original.
    pub start: u64,
    pub old_start: u64,
    /// The most alignment that an old position is taken to ask for.
    pub cap: u64,
    /// The alignment for the changed or new file with this number, where that is not `cap`.
    pub need: Option<&'a dyn Fn(usize) -> u64>,
    /// Files are sorted by this first.
    pub group: &'a dyn Fn(usize) -> u8,
    /// The size of what stands before each member's data, and how to make it.
    pub header: (u64, &'a dyn Fn(usize) -> Vec<u8>),
    pub fill: u8,
    /// The least padding after a member.
    pub gap: u64,
    /// The multiple that the file ends on.
    pub end: u64,
    /// What ends the file, where the original's ending does not.
    pub trailer: &'a [u8],
}

impl Rules<'_> {
    /// Members and the end all on multiples of `alignment`.
    pub fn new(start: u64, old_start: u64, alignment: u64) -> Self {
        let header = (0, &(|_| Vec::new()) as _);
        Self {
            start,
            old_start,
            cap: alignment,
            need: None,
            group: &|_| 0,
            header,
            fill: 0,
            gap: 0,
            end: alignment,
            trailer: &[],
        }
    }
}

/// The data of an archive that has no tables yet.
pub(in crate::archive) struct Placed {
    pieces: Vec<Piece>,
    start: u64,
    /// Where each file's data starts, by its number.
    pub offsets: Vec<u64>,
    pub end: u64,
    alignment: u64,
}

/// An old member's place.
#[derive(Clone)]
struct Slot {
    /// Its number among the old members, by position, from 1.
    rank: usize,
    /// Its header and data.
    range: Range<u64>,
    /// Where the bytes before it that belong to no member start.
    gap_start: u64,
}

/// Each old member's slot, by where its entry is, and then a slot for the end of the file.
fn old_slots(draft: &Draft<'_>, rules: &Rules<'_>) -> (HashMap<u64, Slot>, Slot) {
    let size = draft.original.size();
    let ranges = draft.old_files().filter_map(|old| Some((old.at, old.data.clone()?)));
    let ranges = ranges.map(|(at, data)| (at, data.start - rules.header.0..data.end));
    // An empty member may be said to lie anywhere.
    let mut ranges: Vec<_> = ranges
        .filter(|(_, range)| !range.is_empty() || (rules.old_start..=size).contains(&range.start))
        .collect();
    ranges.sort_by_key(|(at, range)| (range.start, range.end, *at));
    let (mut slots, mut gap_start) = (HashMap::new(), rules.old_start.min(size));
    for (rank, (at, range)) in (1..).zip(&ranges) {
        slots.insert(*at, Slot { rank, range: range.clone(), gap_start });
        gap_start = gap_start.max(range.end);
    }
    (slots, Slot { rank: ranges.len() + 1, range: size..size, gap_start })
}

/// `order` has the files' numbers. A new file goes after the one before it there.
pub(in crate::archive) fn place(
    draft: &Draft<'_>,
    order: &[usize],
    rules: Rules<'_>,
) -> Result<Placed> {
    let (slots, end) = old_slots(draft, &rules);
    let slot_of = |file: &File<'_>| slots.get(&file.old?.at);
    let mut anchor = 0;
    let mut sorted: Vec<_> = order
        .iter()
        .map(|&index| {
            let slot = slot_of(&draft.files[index]);
            anchor = slot.map_or(anchor, |slot| slot.rank);
            ((rules.group)(index), anchor, slot.is_none(), index)
        })
        .collect();
    sorted.sort_by_key(|&(group, anchor, is_new, _)| (group, anchor, is_new));

    let offsets = vec![0; draft.files.len()];
    let mut out =
        Placed { pieces: Vec::new(), start: rules.start, offsets, end: rules.start, alignment: 1 };
    // The rank of the member just placed, and the old bytes that were last copied, which end here.
    let (mut previous, mut copied) = (Some(0), 0..0);
    for (.., index) in sorted {
        let (file, slot) = (&draft.files[index], slot_of(&draft.files[index]));
        if let (None, None, Some(old)) =
            (slot, file.content, file.old.and_then(|old| old.data.as_ref()))
            && rules.start == rules.old_start
        {
            out.offsets[index] = old.start;
            continue;
        }
        let need = file.content.map_or(1, |_| rules.need.map_or(rules.cap, |need| need(index)));
        let alignment = slot.map_or(1, |slot| lowest_bit(slot.range.start, rules.cap)).max(need);
        let kept = slot.filter(|_| file.content.is_none()).map(|slot| slot.range.clone());
        let shared = kept
            .clone()
            .filter(|old| copied.contains(&old.start))
            .map(|old| out.end - (copied.end - old.start));
        let start = shared.filter(|start| start.is_multiple_of(alignment)).unwrap_or_else(|| {
            out.pad(slot.filter(|slot| previous == Some(slot.rank - 1)), alignment, &rules);
            copied = kept.as_ref().map_or(0..0, |old| old.start..old.start);
            out.end
        });
        if let Some(old) = kept {
            out.add_old(copied.end..old.end.max(copied.end));
            copied.end = old.end.max(copied.end);
        } else if file.content.is_some() {
            out.pieces.extend([Piece::Made(rules.header.1(index)), Piece::Item(index)]);
            out.end += rules.header.0 + file.size;
        }
        (out.offsets[index], previous) = (start + rules.header.0, slot.map(|slot| slot.rank));
        out.alignment = out.alignment.max(need);
        file.check("the archive", out.end + rules.end, u32::MAX.into(), "bytes")?;
    }
    out.finish(&end, previous == Some(end.rank - 1) && !draft.is_new(), &rules);
    Ok(out)
}

/// The largest power of two up to `cap` that divides `position`.
fn lowest_bit(position: u64, cap: u64) -> u64 {
    1 << (position | cap).trailing_zeros()
}

impl Placed {
    fn add_old(&mut self, range: Range<u64>) {
        self.end += range.end - range.start;
        match self.pieces.last_mut() {
            _ if range.is_empty() => {}
            Some(Piece::Old(last)) if last.end == range.start => last.end = range.end,
            _ => self.pieces.push(Piece::Old(range)),
        }
    }

    /// Copies the gap before `slot` if that ends on a multiple of `alignment`.
    fn keep_gap(&mut self, slot: &Slot, alignment: u64) -> bool {
        let size = slot.range.start.checked_sub(slot.gap_start);
        let fits = size.is_some_and(|size| (self.end + size).is_multiple_of(alignment));
        if fits {
            self.add_old(slot.gap_start..slot.range.start);
        }
        fits
    }

    fn pad(&mut self, same_neighbours: Option<&Slot>, alignment: u64, rules: &Rules<'_>) {
        if !same_neighbours.is_some_and(|slot| self.keep_gap(slot, alignment)) {
            let least = if self.pieces.is_empty() { 0 } else { rules.gap };
            let count = (self.end + least).next_multiple_of(alignment) - self.end;
            self.pieces.push(Piece::Fill(count, rules.fill));
            self.end += count;
        }
    }

    fn finish(&mut self, end: &Slot, has_same_last: bool, rules: &Rules<'_>) {
        let keeps_ending = has_same_last || (!rules.trailer.is_empty() && end.range.start > 0);
        if !(keeps_ending && self.keep_gap(end, lowest_bit(end.range.start, rules.end))) {
            self.pad(None, rules.end, rules);
            self.pieces.push(Piece::Made(rules.trailer.into()));
            self.end += rules.trailer.len() as u64;
        }
    }

    /// Where a file's data starts, counted from the start of all data.
    pub fn relative(&self, index: usize) -> u64 {
        self.offsets[index].saturating_sub(self.start)
    }

    pub fn size(&self) -> u64 {
        self.end - self.start
    }

    /// The whole archive, with `head` before the data.
    pub fn after(mut self, head: Table, draft: Draft<'_>) -> Plan {
        let size = head.size() + self.size();
        self.pieces.insert(0, Piece::Made(head.bytes));
        Plan {
            pieces: self.pieces,
            size,
            alignment: self.alignment,
            listed_as: draft.listed_as,
            warnings: draft.warnings,
        }
    }
}
