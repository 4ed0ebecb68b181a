//! Gives a place to all that follows the apploader. Only what no longer fits moves.

use std::cmp::Reverse;
use std::ops::Range;

use super::STREAM_BLOCK;
use super::space::Space;

/// The drive is given a quarter of an offset.
pub(super) const LEAST_ALIGNMENT: u64 = 4;
/// A read is rounded up to this, and fails if it then passes the end of the image.
const READ_UNIT: u64 = 32;

/// The program, the table, or a file that is not empty.
pub(super) struct Piece {
    /// Its number in the draft.
    pub file: usize,
    /// `None` if it is new.
    pub old: Option<Range<u64>>,
    pub is_changed: bool,
    pub size: u64,
    /// What it needs if it moves.
    pub alignment: u64,
}

impl Piece {
    /// How far the image has to reach from its start.
    fn read_size(&self) -> u64 {
        self.size.next_multiple_of(READ_UNIT)
    }

    /// Its old range, if it still has those bytes.
    fn unchanged(&self) -> Option<&Range<u64>> {
        self.old.as_ref().filter(|_| !self.is_changed)
    }
}

/// Where pieces can go.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// Where the apploader ends.
    pub start: u64,
    pub old_size: u64,
    /// How far the image may grow, unless there is no other way.
    pub capacity: u64,
}

impl Room {
    /// The size of an image that has to reach `end`.
    fn size_for(self, end: u64) -> u64 {
        if end <= self.old_size { self.old_size } else { end.next_multiple_of(STREAM_BLOCK) }
    }
}

pub(super) struct Arrangement {
    /// In the order of the pieces.
    pub offsets: Vec<u64>,
    pub size: u64,
}

impl Arrangement {
    /// Of the `pieces` that need a new place, the earlier have the first choice.
    pub fn of(pieces: &[Piece], room: Room) -> Self {
        let patched = Self::patched(pieces, room);
        if patched.size <= room.capacity { patched } else { Self::compacted(pieces, room) }
    }

    /// Leaves each piece where it is if it fits there, and puts the others in the first gap.
    fn patched(pieces: &[Piece], room: Room) -> Self {
        let kept = |piece: &Piece| piece.unchanged().filter(|old| old.start >= room.start).cloned();
        let mut space = Space::around(room.start, pieces.iter().filter_map(kept).collect());
        let mut offsets: Vec<_> = pieces.iter().map(|piece| Some(kept(piece)?.start)).collect();
        let changed: Vec<_> = (0..pieces.len()).filter(|&index| offsets[index].is_none()).collect();

        // From the last, so that none grows into the place of one that could have stayed.
        let with_old_start = |&index: &usize| Some((index, pieces[index].old.as_ref()?.start));
        let mut claims: Vec<_> = changed.iter().filter_map(with_old_start).collect();
        claims.sort_by_key(|&(_, start)| Reverse(start));
        for (index, start) in claims {
            let piece = &pieces[index];
            if start.is_multiple_of(LEAST_ALIGNMENT)
                && start + piece.read_size() <= room.capacity
                && space.take(start..start + piece.size)
            {
                offsets[index] = Some(start);
            }
        }

        let place = |(offset, piece): (Option<u64>, &Piece)| {
            offset.unwrap_or_else(|| space.take_first(piece.size, piece.alignment))
        };
        let offsets: Vec<_> = offsets.into_iter().zip(pieces).map(place).collect();
        let ends = changed.iter().map(|&index| offsets[index] + pieces[index].read_size());
        Self { size: room.size_for(ends.fold(room.start, u64::max)), offsets }
    }

    /// Keeps the old order, with new pieces last. Each stays as near its old place as it can.
    fn compacted(pieces: &[Piece], room: Room) -> Self {
        let mut order: Vec<_> = (0..pieces.len()).collect();
        order.sort_by_key(|&index| {
            let Piece { old, is_changed, .. } = &pieces[index];
            (old.as_ref().map_or((u64::MAX, 0), |old| (old.start, old.end)), *is_changed)
        });
        // Pieces that shared all of their bytes still do.
        let are_twins = |&a: &usize, &b: &usize| {
            pieces[a].unchanged().is_some() && pieces[a].unchanged() == pieces[b].unchanged()
        };
        let groups: Vec<_> = order.chunk_by(are_twins).collect();
        let row: Vec<_> = groups.iter().map(|twins| &pieces[twins[0]]).collect();

        let tightest = in_turn(&row, room.start, &vec![0; row.len()]);
        let limit = room.capacity.max(room.size_for(end_of(&row, &tightest)));
        let starts = in_turn(&row, room.start, &nearest_starts(&row, limit));
        let mut offsets = vec![0; pieces.len()];
        for (twins, &start) in groups.iter().zip(&starts) {
            twins.iter().for_each(|&index| offsets[index] = start);
        }
        Self { offsets, size: room.size_for(end_of(&row, &starts)) }
    }
}

/// Places each piece of a `row` where it is `wanted`, or else right after the one before it.
fn in_turn(row: &[&Piece], start: u64, wanted: &[u64]) -> Vec<u64> {
    let mut end = start;
    let place = |(piece, &wanted): (&&Piece, &u64)| {
        let start = end.next_multiple_of(piece.alignment).max(wanted);
        end = start + piece.size;
        start
    };
    row.iter().zip(wanted).map(place).collect()
}

/// Each piece's old start, or as far below that as lets the rest of the `row` end by `limit`.
fn nearest_starts(row: &[&Piece], limit: u64) -> Vec<u64> {
    let mut next = limit;
    let nearest = |piece: &&Piece| {
        let aligned = |start: u64| start - start % piece.alignment;
        next = aligned((next - piece.size).min(limit - piece.read_size()));
        piece.old.as_ref().map_or(0, |old| aligned(old.start).min(next))
    };
    let mut starts: Vec<_> = row.iter().rev().map(nearest).collect();
    starts.reverse();
    starts
}

/// How far the image has to reach for a `row` with these `starts`.
fn end_of(row: &[&Piece], starts: &[u64]) -> u64 {
    row.last().zip(starts.last()).map_or(0, |(piece, start)| start + piece.read_size())
}
