//! The tokens: twelve bits of position in a ring, and four of length.

use std::ops::RangeInclusive;

use crate::lz::{Dialect, Layout, Match};

pub(super) const RING: usize = 4096;
pub(super) const MAX_LENGTH: usize = 18;

/// Where in the ring the output byte at `position` goes.
#[inline(always)]
pub(super) fn ring_slot(position: usize) -> usize {
    position.wrapping_sub(MAX_LENGTH) % RING
}

pub(crate) struct Okumura;

impl Dialect for Okumura {
    const LAYOUT: Layout = Layout::Interleaved;
    const LOW_BIT_FIRST: bool = true;
    const SET_FLAG_IS_MATCH: bool = false;
    const MAX_WORD_LENGTH: usize = MAX_LENGTH;
    const CUTS_LAST_MATCH: bool = true;
    // At distance 4096 the game reads stale memory.
    const DISTANCES: RangeInclusive<usize> = 1..=4095;

    #[inline(always)]
    fn unpack(word: u16, position: usize) -> Match {
        let [low, high] = word.to_be_bytes().map(usize::from);
        let slot = low + (high & 0xF0) * 16;
        let distance = position.wrapping_sub(slot + MAX_LENGTH + 1) % RING + 1;
        Match { distance, length: (high & 15) + 3 }
    }

    #[inline(always)]
    fn pack(Match { distance, length }: Match, position: usize) -> u16 {
        let slot = ring_slot(position.wrapping_sub(distance));
        ((slot & 0xFF) << 8 | (slot >> 8) << 4 | (length - 3)) as u16
    }
}
