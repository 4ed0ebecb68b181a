//! The quickest parser: one look-up at each position, in a table of where each gram last stood.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::finder::{common_length, hash_gram, word_at};
use super::piece::Piece;
use crate::error::Result;
use crate::lz::dialect::{Dialect, Match};

const HASH_BITS: u32 = 13;

/// For each hash, the low 16 bits of its last two positions, the latest lowest.
///
/// A stale entry is harmless, since every match is compared.
struct Latest([u32; 1 << HASH_BITS]);

impl Latest {
    /// Enters `position`, and returns the distances to the two before it.
    #[inline(always)]
    fn enter<D: Dialect>(&mut self, word: u32, position: usize) -> [usize; 2] {
        let slot = &mut self.0[hash_gram(word, HASH_BITS)];
        let earlier = [*slot as u16, (*slot >> 16) as u16];
        *slot = *slot << 16 | u32::from(position as u16);
        earlier.map(|earlier| match usize::from((position as u16).wrapping_sub(earlier)) {
            // A run repeats at the least distance allowed as well as it does at 1.
            near if *D::DISTANCES.start() > 1 => near.max(*D::DISTANCES.start()).min(position),
            distance => distance,
        })
    }
}

/// Fills `piece` with the tokens for `range`, with which `bytes` end. Matches must be free to overlap.
pub(super) fn parse<D: Dialect>(
    bytes: &[u8],
    range: Range<usize>,
    piece: &mut Piece,
) -> Result<usize> {
    let mut latest = Latest([0; 1 << HASH_BITS]);
    let searchable = bytes.len().saturating_sub(3);
    for position in range.start.saturating_sub(D::MAX_DISTANCE)..range.start.min(searchable) {
        latest.enter::<D>(word_at(bytes, position), position);
    }
    piece.fill::<D, _>(range.len(), |pen| {
        let mut position = range.start;
        while position < searchable {
            let word = word_at(bytes, position);
            let distances = latest.enter::<D>(word, position);
            let Some(found) = longer::<D>(bytes, position, word, distances) else {
                pen.literal(word as u8);
                position += 1;
                continue;
            };
            pen.copy(found, position);
            // Entering every position of a match would gain little, and cost a loop.
            if let Some(covered) = bytes.get(position..position + found.length + 3) {
                for inside in [1, found.length - 1] {
                    latest.enter::<D>(word_at(covered, inside), position + inside);
                }
            }
            position += found.length;
        }
        bytes[position..].iter().for_each(|&byte| pen.literal(byte));
        range.end
    })
}

/// The longer of the matches at two distances, provided that the first is one at all.
#[inline(always)]
fn longer<D: Dialect>(
    bytes: &[u8],
    position: usize,
    word: u32,
    [near, far]: [usize; 2],
) -> Option<Match> {
    // One unpredictable branch rather than two.
    let difference = (word_at(bytes, position - near) ^ word) << 8;
    if select_unpredictable(D::DISTANCES.contains(&near), difference, 1) != 0 {
        return None;
    }
    let far = select_unpredictable(D::DISTANCES.contains(&far), far, near);
    let [near, far] = [near, far].map(|distance| Match {
        distance,
        length: common_length(bytes, position - distance, position, D::MAX_LENGTH),
    });
    Some(select_unpredictable(far.length > near.length, far, near))
}
