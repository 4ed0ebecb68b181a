//! What tells one LZ format from another. The decode loops and parsers are generic over this.

use std::ops::RangeInclusive;

/// No dialect reaches further back.
pub(crate) const MAX_DISTANCE: usize = 4096;
/// No dialect has a longer match.
pub(crate) const MAX_LENGTH: usize = 273;
/// Every dialect's shortest match.
pub(crate) const MIN_LENGTH: usize = 3;

/// Copy `length` bytes from `distance` bytes back.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Match {
    pub distance: usize,
    pub length: usize,
}

/// Where a stream keeps its flags and its match words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// A flag byte, then its eight tokens.
    Interleaved,
    /// All the flags, then all the tokens.
    SplitFlags,
    /// All the flags, then all the match words, then literals and length bytes.
    SplitFlagsAndWords,
    /// No flags: a token whose top bit is set is a match.
    Tagged,
}

/// A format whose tokens are literal bytes and 16-bit match words.
///
/// Words are read and written big-endian here, whatever the format calls them.
pub(crate) trait Dialect: Send + Sync + 'static {
    const LAYOUT: Layout;
    const LOW_BIT_FIRST: bool = false;
    const SET_FLAG_IS_MATCH: bool;
    /// The longest match that fits in a word.
    const MAX_WORD_LENGTH: usize;
    /// The longest match. Beyond `MAX_WORD_LENGTH`, a word with a zero top nibble is followed
    /// by a length byte, which counts from `MAX_WORD_LENGTH + 1`.
    const MAX_LENGTH: usize = Self::MAX_WORD_LENGTH;
    /// Whether a last match that passes the declared size is cut there, or is an error.
    const CUTS_LAST_MATCH: bool;

    /// The distances that an encoder may use.
    const DISTANCES: RangeInclusive<usize>;
    /// Whether an encoder may write a match longer than its distance.
    const MAY_OVERLAP: bool = true;

    /// Reads a match word met after `position` bytes of output.
    fn unpack(word: u16, position: usize) -> Match;

    /// The reverse of `unpack`.
    fn pack(found: Match, position: usize) -> u16;

    #[inline(always)]
    fn has_length_byte(word: u16) -> bool {
        Self::MAX_LENGTH > Self::MAX_WORD_LENGTH && word < 0x1000
    }

    /// Turns up to eight flag bytes, the first lowest, into a set bit for each match, with the
    /// first token in bit 0.
    #[inline(always)]
    fn match_bits(flags: u64) -> u64 {
        let ordered = if Self::LOW_BIT_FIRST { flags } else { flags.reverse_bits().swap_bytes() };
        if Self::SET_FLAG_IS_MATCH { ordered } else { !ordered }
    }
}

/// Nintendo's LZ10 tokens, which Level-5 and Sting's flag-byte variant both use.
pub(crate) struct Lz10<const MIN_DISTANCE: usize>;

impl<const MIN_DISTANCE: usize> Dialect for Lz10<MIN_DISTANCE> {
    const LAYOUT: Layout = Layout::Interleaved;
    const SET_FLAG_IS_MATCH: bool = true;
    const MAX_WORD_LENGTH: usize = 18;
    const CUTS_LAST_MATCH: bool = true;
    const DISTANCES: RangeInclusive<usize> = MIN_DISTANCE..=4096;

    #[inline(always)]
    fn unpack(word: u16, _: usize) -> Match {
        let word = usize::from(word);
        Match { distance: (word & 0xFFF) + 1, length: (word >> 12) + 3 }
    }

    #[inline(always)]
    fn pack(Match { distance, length }: Match, _: usize) -> u16 {
        ((length - 3) << 12 | (distance - 1)) as u16
    }
}
