//! The exact match finder: the longest match at any position, the farthest on a tie.
//!
//! The [`Index`] gives the places where a position's first three bytes stood before. A match has
//! to contain every gram it covers, so as it grows the search changes to the places of any *rarer*
//! one. That keeps runs and tables, where the first gram is everywhere, from costing a whole window
//! each. Where no gram is rare, a block gets a second index, of *wide* grams.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::index::Index;
use super::source::{Source, chunk_at, common_length};
use crate::error::Result;
use crate::lz::dialect::{Dialect, MIN_LENGTH, Match};
use crate::lz::kernel::PREFIX;
use crate::memory;

/// Positions served by one index. With its window and lookahead, they fit in a `u16`.
pub(super) const BLOCK: usize = 40 << 10;
/// The lazy parsers look past a block's end, and a match found there runs further still.
pub(super) const LOOKAHEAD: usize = 560;

/// With fewer occurrences than this, a gram is not part of a run.
const CROWD: usize = 24;
const WIDE: usize = 6;
/// Building the wide index costs about as much as looking at this many occurrences.
const WIDE_COST: usize = 4 * BLOCK;

#[derive(Default)]
pub(super) struct Finder {
    /// The window before the block, the block, and as much as a match can cover after it. Then
    /// padding, since comparisons may pass the last byte.
    bytes: Vec<u8>,
    length: usize,
    /// How many of `bytes` are indexed.
    places: usize,
    /// Added to a source position, with wrapping, gives its place in `bytes`.
    shift: usize,
    narrow: Index,
    wide: Index,
    has_wide: bool,
    /// The occurrences looked at in vain in this block.
    wasted_probes: usize,
}

impl Finder {
    /// Prepares to search at the positions in `block`, and up to a match's length after it.
    pub fn index<D: Dialect>(&mut self, source: Source<'_>, block: Range<usize>) -> Result<()> {
        const { assert!(D::MAX_DISTANCE + BLOCK + LOOKAHEAD <= u16::MAX as usize) };
        let start = block.start.saturating_sub(*D::DISTANCES.end());
        let end = source.bytes.len().min(block.end + LOOKAHEAD + D::MAX_LENGTH);
        let before = if start == 0 { source.before } else { &[] };
        self.shift = before.len().wrapping_sub(start);
        self.length = before.len() + end - start;
        self.places = before.len() + end.min(block.end + LOOKAHEAD) - start;
        let size = self.bytes.len().max(self.length + PREFIX);
        memory::resize(&mut self.bytes, size, 0)?;
        self.bytes[..before.len()].copy_from_slice(before);
        self.bytes[before.len()..self.length].copy_from_slice(&source.bytes[start..end]);
        self.bytes[self.length..][..PREFIX].fill(0);
        (self.has_wide, self.wasted_probes) = (false, 0);
        // Byte by byte and within 16 bits, so that eight places are hashed at a time.
        let [first, second, third] =
            [0, 1, 2].map(|skip| self.bytes[skip..][..self.places].iter().copied().map(u16::from));
        let hashes = first.zip(second).zip(third).map(|((first, second), third)| {
            (first | second << 8).wrapping_mul(0x9E37) ^ third.wrapping_mul(0x79B1)
        });
        let cut = |bits| hashes.map(move |hash| hash >> (16 - bits));
        self.narrow.build(self.places, *D::DISTANCES.end(), cut)
    }

    /// The longest match at `position` that is longer than `beat`, cut to `most` bytes.
    #[inline(always)]
    pub fn longest<D: Dialect>(
        &mut self,
        position: usize,
        beat: usize,
        most: usize,
    ) -> Option<Match> {
        self.longest_within::<D>(position, beat, most, usize::MAX)
    }

    /// The same, among the matches whose distance is at most `reach`.
    #[inline(always)]
    pub fn longest_within<D: Dialect>(
        &mut self,
        position: usize,
        beat: usize,
        most: usize,
        reach: usize,
    ) -> Option<Match> {
        let here = position.wrapping_add(self.shift);
        let reach = reach.min(here);
        let most = most.min(self.length - here).min(max_length::<D>());
        let beat = beat.max(MIN_LENGTH - 1);
        if beat >= most {
            return None;
        }
        if self.narrow.count(here).min(self.narrow.count(here + beat - 2)) == 0 {
            return None;
        }
        if self.has_wide {
            return self.longest_in_crowd::<D>(here, beat, most, reach);
        }
        let (found, wasted_probes) = self.search::<D, MIN_LENGTH>(here, beat, most, reach);
        self.wasted_probes += wasted_probes;
        if self.wasted_probes > WIDE_COST {
            self.index_wide(*D::DISTANCES.end());
        }
        found
    }

    #[inline(never)]
    fn longest_in_crowd<D: Dialect>(
        &self,
        here: usize,
        beat: usize,
        mut most: usize,
        reach: usize,
    ) -> Option<Match> {
        if most >= WIDE && self.narrow.count(here) > CROWD {
            let (found, _) = self.search::<D, WIDE>(here, beat.max(WIDE - 1), most, reach);
            if found.is_some() {
                return found;
            }
            most = WIDE - 1;
        }
        self.search::<D, MIN_LENGTH>(here, beat, most, reach).0
    }

    #[cold]
    fn index_wide(&mut self, window: usize) {
        let hashes = self.bytes[..self.places + 7].windows(8).map(|gram| {
            let gram = u64::from_le_bytes(*chunk_at(gram, 0)) << (64 - 8 * WIDE);
            gram.wrapping_mul(0x9E37_79B9_7F4A_7C15)
        });
        let cut = |bits| hashes.map(move |hash| (hash >> (64 - bits)) as u16);
        // Without the memory for it, the search is only slower.
        (self.has_wide, self.wasted_probes) =
            (self.wide.build(self.places, window, cut).is_ok(), 0);
    }

    /// Searches by grams of `WIDTH` bytes. Also says how many occurrences it passed over.
    #[inline(always)]
    fn search<D: Dialect, const WIDTH: usize>(
        &self,
        here: usize,
        beat: usize,
        most: usize,
        reach: usize,
    ) -> (Option<Match>, usize) {
        let (index, bytes) =
            (if WIDTH == WIDE { &self.wide } else { &self.narrow }, &self.bytes[..]);
        let (mut best, mut wasted_probes) = (Match { distance: 0, length: beat }, 0);
        let (mut gram, mut candidates) = (here, index.occurrences(here));
        'longer: while best.length < most {
            // The last gram, and the last eight bytes or fewer, of a match one byte longer.
            let last = here + best.length.min(LOOKAHEAD / 2) + 1 - WIDTH;
            let tail = here + best.length.saturating_sub(7);
            let eight_at = |at| u64::from_le_bytes(*chunk_at(bytes, at));
            let (wanted, spare_bits) = (eight_at(tail), 8 * 7usize.saturating_sub(best.length));
            (gram, candidates) = select_unpredictable(
                index.count(last) < candidates.len(),
                (last, index.occurrences(last)),
                (gram, candidates),
            );
            best = loop {
                let distance = candidates.split_off_first().map_or(0, |&at| gram - usize::from(at));
                // Candidates only come nearer.
                if distance < if D::MAY_OVERLAP { *D::DISTANCES.start() } else { best.length + 1 } {
                    break 'longer;
                }
                if distance <= reach && (eight_at(tail - distance) ^ wanted) << spare_bits == 0 {
                    let most = if D::MAY_OVERLAP { most } else { most.min(distance) };
                    let length = common_length(bytes, here - distance, here, most);
                    if length > best.length {
                        break Match { distance, length };
                    }
                }
                wasted_probes += 1;
            };
        }
        ((best.distance != 0).then_some(best), wasted_probes)
    }

    /// The nearest occurrence of the gram at `position`, if it matches for all of `length`.
    ///
    /// In a run, the farthest match cannot be extended backwards, and this one can.
    #[inline(always)]
    pub fn nearest<D: Dialect>(&self, position: usize, length: usize) -> Option<Match> {
        let here = position.wrapping_add(self.shift);
        if self.narrow.count(here) < CROWD || here + length > self.length {
            return None;
        }
        let least = if D::MAY_OVERLAP { *D::DISTANCES.start() } else { length };
        let distance = self.narrow.distances(here).find(|&distance| distance >= least)?;
        let is_whole = common_length(&self.bytes, here - distance, here, length) == length;
        is_whole.then_some(Match { distance, length })
    }

    /// The nearest match at `position` that is as long as `found`.
    pub fn nearest_as_long<D: Dialect>(&self, position: usize, found: Match) -> Match {
        let (here, length) = (position.wrapping_add(self.shift), found.length);
        let grams = here..here + length.min(LOOKAHEAD / 2) - 2;
        let gram = grams.min_by_key(|&gram| self.narrow.count(gram)).unwrap_or(here);
        let least = if D::MAY_OVERLAP { *D::DISTANCES.start() } else { length };
        // The search ends at `found` itself, if not before.
        let is_whole = |&distance: &usize| {
            distance >= least && common_length(&self.bytes, here - distance, here, length) == length
        };
        let distance = self.narrow.distances(gram).find(is_whole);
        Match { distance: distance.unwrap_or(found.distance), length }
    }

    /// Whether the byte at `position` also stands `distance` bytes before it.
    #[inline(always)]
    pub fn repeats(&self, position: usize, distance: usize) -> bool {
        let here = position.wrapping_add(self.shift);
        here.checked_sub(distance).is_some_and(|there| self.bytes[there] == self.bytes[here])
    }
}

/// The longest match that an encoder can use.
pub(super) const fn max_length<D: Dialect>() -> usize {
    let farthest = *D::DISTANCES.end();
    if D::MAY_OVERLAP || D::MAX_LENGTH < farthest { D::MAX_LENGTH } else { farthest }
}
