//! Gives a place to all that follows the apploader. Only what no longer fits moves.

use std::cmp::Reverse;
use std::ops::Range;

use super::space::Space;
use super::{READ_UNIT, STREAM_BLOCK};

/// The drive is given a quarter of an offset.
pub(super) const LEAST_ALIGNMENT: u64 = 4;

/// The program, the table, or a file that is not empty.
#[derive(Debug)]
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

        // From the last, so that none grows into the place of one that could have stayed. A file
        // that was empty has the least claim, since its offset is often another's.
        let with_old = |&index: &usize| Some((index, pieces[index].old.clone()?));
        let mut claims: Vec<_> = changed.iter().filter_map(with_old).collect();
        claims.sort_by_key(|(_, old)| (old.is_empty(), Reverse(old.start)));
        for (index, Range { start, .. }) in claims {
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    const BLOCK: u64 = STREAM_BLOCK;
    const FULL: Room = Room { start: BLOCK, old_size: 12 * BLOCK, capacity: 12 * BLOCK };

    /// A stream, with its places and its new size in blocks.
    fn stream(old: Range<u64>, size: u64) -> Piece {
        let is_changed = size != old.end - old.start;
        let old = Some(old.start * BLOCK..old.end * BLOCK);
        Piece { file: 0, old, is_changed, size: size * BLOCK, alignment: BLOCK }
    }

    fn in_blocks(pieces: &[Piece]) -> (Vec<u64>, u64) {
        let Arrangement { offsets, size } = Arrangement::of(pieces, FULL);
        (offsets.iter().map(|offset| offset / BLOCK).collect(), size / BLOCK)
    }

    #[test]
    fn a_full_disc_is_compacted_only_as_far_as_it_has_to_be() {
        let disc = |size| [stream(1..2, 1), stream(3..5, size), stream(6..8, 2), stream(9..11, 2)];
        assert_eq!(in_blocks(&disc(3)), (vec![1, 3, 6, 9], 12));
        assert_eq!(in_blocks(&disc(5)), (vec![1, 3, 8, 10], 12));
        assert_eq!(in_blocks(&disc(6)), (vec![1, 2, 8, 10], 12));
        assert_eq!(in_blocks(&disc(7)), (vec![1, 2, 9, 11], 13));
    }

    #[test]
    fn twins_still_share_their_bytes_in_a_compacted_disc() {
        let disc = [stream(6..10, 4), stream(2..5, 7), stream(6..10, 4)];
        assert_eq!(in_blocks(&disc), (vec![8, 1, 8], 12));
    }

    /// Pieces that lay in a row, from their gaps, old sizes, new sizes and alignments.
    fn any_pieces() -> impl Strategy<Value = Vec<Piece>> {
        let size = || 1..2 * BLOCK;
        let alignment = prop::sample::select(vec![4, 32, 0x100, BLOCK]);
        let one =
            (0..BLOCK, prop::option::weighted(0.9, size()), prop::option::of(size()), alignment);
        prop::collection::vec(one, 1..9).prop_map(|all| {
            let mut end = BLOCK;
            let piece =
                |(gap, old_size, new_size, alignment): (u64, Option<u64>, Option<u64>, u64)| {
                    let start = (end + gap).next_multiple_of(alignment);
                    let old = old_size.map(|size| start..start + size);
                    end = old.as_ref().map_or(end, |old| old.end);
                    let is_changed = new_size.is_some() || old.is_none();
                    Piece {
                        file: 0,
                        old,
                        is_changed,
                        size: new_size.or(old_size).unwrap_or(1),
                        alignment,
                    }
                };
            all.into_iter().map(piece).collect()
        })
    }

    proptest! {
        #![proptest_config(Config {
            cases: 2000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        })]

        #[test]
        fn pieces_are_aligned_apart_and_inside(pieces in any_pieces(), spare in 0..4 * BLOCK) {
            let old_ends = pieces.iter().filter_map(|piece| Some(piece.old.as_ref()?.end));
            let old_size = old_ends.fold(BLOCK, u64::max) + READ_UNIT;
            let room = Room { start: BLOCK, old_size, capacity: old_size + spare };
            let Arrangement { offsets, size } = Arrangement::of(&pieces, room);
            let mut placed: Vec<_> = offsets.into_iter().zip(&pieces).collect();
            placed.sort_by_key(|&(offset, _)| offset);
            let mut end = room.start;
            for (offset, piece) in placed {
                prop_assert!(offset >= end && offset.is_multiple_of(piece.alignment));
                prop_assert!(offset + piece.read_size() <= size);
                end = offset + piece.size;
            }
            prop_assert!(size == old_size || size.is_multiple_of(BLOCK));
        }
    }
}
