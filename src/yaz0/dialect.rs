//! The tokens: four bits of length and twelve of distance, and a third byte for long matches.

use std::ops::RangeInclusive;

use crate::lz::{Dialect, Layout, Match};

pub(crate) struct Nintendo<const SPLIT: bool>;
pub(crate) type Yaz0 = Nintendo<false>;
pub(crate) type Yay0 = Nintendo<true>;

impl<const SPLIT: bool> Dialect for Nintendo<SPLIT> {
    const LAYOUT: Layout = if SPLIT { Layout::SplitFlagsAndWords } else { Layout::Interleaved };
    const SET_FLAG_IS_MATCH: bool = false;
    const MAX_WORD_LENGTH: usize = 17;
    const MAX_LENGTH: usize = 273;
    const CUTS_LAST_MATCH: bool = false;
    const DISTANCES: RangeInclusive<usize> = 1..=4096;

    #[inline(always)]
    fn unpack(word: u16, _: usize) -> Match {
        let word = usize::from(word);
        Match { distance: (word & 0xFFF) + 1, length: (word >> 12) + 2 }
    }

    #[inline(always)]
    fn pack(Match { distance, length }: Match, _: usize) -> u16 {
        let nibble = if length > Self::MAX_WORD_LENGTH { 0 } else { length - 2 };
        (nibble << 12 | (distance - 1)) as u16
    }
}
