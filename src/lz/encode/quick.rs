//! The quickest parser: one look-up at each position, in a table of where each gram last stood.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::piece::Piece;
use super::source::{chunk_at, common_length};
use crate::error::Result;
use crate::lz::dialect::{Dialect, Long, MIN_LENGTH, Match};

const HASH_BITS: u32 = 14;

/// For each hash: the word at its last position, and the low 16 bits of that position and the one
/// before. With the word at hand, a literal is told one load sooner.
///
/// A stale entry is harmless, since every match is compared.
struct Latest([(u32, u32); 1 << HASH_BITS]);

impl Latest {
    /// Enters `position`. If the same gram is in reach, returns the distances to the last two.
    #[inline(always)]
    fn enter<D: Dialect>(&mut self, word: u32, position: usize) -> Option<[usize; 2]> {
        let slot =
            &mut self.0[((word << 8).wrapping_mul(0x9E37_79B1) >> (32 - HASH_BITS)) as usize];
        let (last_word, earlier) =
            std::mem::replace(slot, (word, slot.1 << 16 | u32::from(position as u16)));
        let [near, far] = [earlier, earlier >> 16]
            .map(|earlier| usize::from((position as u16).wrapping_sub(earlier as u16)));
        // One unpredictable branch rather than two.
        let too_far = D::DISTANCES.end().wrapping_sub(near) >> 16;
        ((last_word ^ word) as usize & 0xFF_FFFF | too_far == 0).then_some([near, far])
    }
}

/// Fills `piece` with the tokens for `range`, with which `bytes` end. Matches must be free to overlap.
pub(super) fn parse<D: Dialect>(
    bytes: &[u8],
    range: Range<usize>,
    piece: &mut Piece,
) -> Result<usize> {
    let mut latest = Latest([(0, 0); 1 << HASH_BITS]);
    let searchable = bytes.len().saturating_sub(3);
    for position in range.start.saturating_sub(D::MAX_DISTANCE)..range.start.min(searchable) {
        latest.enter::<D>(word_at(bytes, position), position);
    }
    piece.fill::<D, _>(range.len(), |out| {
        let mut position = range.start;
        while position < searchable {
            let word = word_at(bytes, position);
            let distances = latest.enter::<D>(word, position);
            let Some(found) = distances.and_then(|both| longer::<D>(bytes, position, both)) else {
                out.literal(word as u8);
                position += 1;
                continue;
            };
            out.copy(found, position);
            // Entering every position of a match would gain little, and cost a loop.
            if let Some(covered) = bytes.get(position..position + found.length + 3) {
                latest.enter::<D>(word_at(covered, 1), position + 1);
                if D::LONG != Long::Never {
                    latest.enter::<D>(
                        word_at(covered, found.length - 1),
                        position + found.length - 1,
                    );
                }
            }
            position += found.length;
        }
        bytes[position..].iter().for_each(|&byte| out.literal(byte));
        range.end
    })
}

/// The longer of the matches at two distances, if either is one.
#[inline(always)]
fn longer<D: Dialect>(bytes: &[u8], position: usize, [near, far]: [usize; 2]) -> Option<Match> {
    // A run repeats at the least distance allowed as well as it does at 1.
    let near = near.max(*D::DISTANCES.start());
    let far = select_unpredictable(D::DISTANCES.contains(&far), far, near);
    if near > position {
        return None;
    }
    let [near, far] = [near, far].map(|distance| Match {
        distance,
        length: common_length(bytes, position - distance, position, D::MAX_LENGTH),
    });
    Some(select_unpredictable(far.length > near.length, far, near))
        .filter(|found| found.length >= MIN_LENGTH)
}

#[inline(always)]
fn word_at(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(*chunk_at(bytes, at))
}
