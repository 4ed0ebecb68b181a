//! The tokens of the three variants.

use std::ops::RangeInclusive;

use crate::lz::{Dialect, Layout, Lz10, Match};

/// A byte of distance and a byte of length.
pub(crate) struct Cell;

impl Dialect for Cell {
    const LAYOUT: Layout = Layout::SplitFlags;
    const SET_FLAG_IS_MATCH: bool = true;
    const MAX_WORD_LENGTH: usize = 258;
    const CUTS_LAST_MATCH: bool = false;
    const DISTANCES: RangeInclusive<usize> = 1..=255;
    // The game's files never hold such a match, so its decoder may not handle one.
    const MAY_OVERLAP: bool = false;

    #[inline(always)]
    fn unpack(word: u16, _: usize) -> Match {
        let [distance, length] = word.to_be_bytes().map(usize::from);
        Match { distance, length: length + 3 }
    }

    #[inline(always)]
    fn pack(Match { distance, length }: Match, _: usize) -> u16 {
        (distance << 8 | (length - 3)) as u16
    }
}

pub(crate) type FlagByte = Lz10<1>;

/// A tag bit, five bits of length and ten of distance.
pub(crate) struct TokenStream;

impl Dialect for TokenStream {
    const LAYOUT: Layout = Layout::Tagged;
    const SET_FLAG_IS_MATCH: bool = true;
    const MAX_WORD_LENGTH: usize = 34;
    const CUTS_LAST_MATCH: bool = true;
    const DISTANCES: RangeInclusive<usize> = 1..=1024;

    #[inline(always)]
    fn unpack(word: u16, _: usize) -> Match {
        let word = usize::from(word);
        Match { distance: (word & 0x3FF) + 1, length: (word >> 10 & 31) + 3 }
    }

    #[inline(always)]
    fn pack(Match { distance, length }: Match, _: usize) -> u16 {
        (0x8000 | (length - 3) << 10 | (distance - 1)) as u16
    }
}
