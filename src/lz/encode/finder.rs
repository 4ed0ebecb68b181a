//! The exact match finder: the longest match at any position, the farthest on a tie.
//!
//! A block's positions are sorted by the hash of their three bytes (a *gram*), so a gram's
//! earlier occurrences in the window are one slice, oldest first. A match has to contain every
//! gram it covers, so as it grows the search changes to the slice of any *rarer* one. That keeps
//! runs and tables, where the first gram is everywhere, from costing a whole window each.

use std::ops::Range;

use crate::error::Result;
use crate::lz::dialect::{Dialect, MIN_LENGTH, Match};
use crate::memory;

/// Positions served by one index. With its window and lookahead, they fit in a `u16`.
pub(super) const BLOCK: usize = 56 << 10;
/// The lazy parsers look past a block's end, and a match found there runs further still.
pub(super) const LOOKAHEAD: usize = 560;
/// Comparisons read whole words, so they may pass the last byte.
const PADDING: usize = 16;

/// With fewer occurrences than this, a gram is not part of a run.
const CROWD: u16 = 24;

/// What is being encoded.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub bytes: &'a [u8],
    /// The fill that matches may take to stand before `bytes`: one byte, repeated.
    pub before: &'a [u8],
}

impl<'a> From<&'a [u8]> for Source<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self { bytes, before: &[] }
    }
}

impl Source<'_> {
    /// Moves a match that lies wholly in the fill up to the start of the bytes.
    ///
    /// Final Fantasy VII writes fill all the way to the start, whatever the length says.
    #[inline(always)]
    pub(super) fn touching_start(found: Match, position: usize) -> Match {
        Match { distance: found.distance.min(position + found.length), ..found }
    }
}

/// How many bytes, up to `most`, are the same from `earlier` on as from `here` on.
#[inline(always)]
pub(super) fn common_length(bytes: &[u8], earlier: usize, here: usize, most: usize) -> usize {
    let mut length = 0;
    while let Some(word) = bytes.get(here + length..).and_then(<[u8]>::first_chunk) {
        let difference = u64::from_le_bytes(*word) ^ eight_at(bytes, earlier + length);
        if difference != 0 || length + 8 >= most {
            return most.min(length + difference.trailing_zeros() as usize / 8);
        }
        length += 8;
    }
    let rest = bytes[earlier + length..].iter().zip(&bytes[here + length..]);
    most.min(length + rest.take_while(|(a, b)| a == b).count())
}

#[inline(always)]
fn eight_at(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(*bytes[at..at + 8].first_chunk().expect("eight bytes"))
}

#[inline(always)]
pub(super) fn word_at(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(*bytes[at..at + 4].first_chunk().expect("four bytes"))
}

/// Hashes the gram in the low bytes of `word` to `bits` bits.
#[inline(always)]
pub(super) fn hash_gram(word: u32, bits: u32) -> usize {
    ((word << 8).wrapping_mul(0x9E37_79B1) >> (32 - bits)) as usize
}

#[derive(Default)]
pub(super) struct Finder {
    /// The window before the block, the block, its lookahead and padding.
    bytes: Vec<u8>,
    /// Added to a source position, with wrapping, gives its place in `bytes`.
    shift: usize,
    /// Places in `bytes`, sorted by their gram's hash and then by age.
    sorted: Vec<u16>,
    /// For each place, where in `sorted` its gram's occurrences in the window start.
    oldest: Vec<u16>,
    /// For each place, how many such occurrences there are.
    counts: Vec<u16>,
    hashes: Vec<u16>,
    /// For each hash, where in `sorted` its window starts and ends as the sort advances.
    buckets: Vec<[u16; 2]>,
}

impl Finder {
    /// Prepares to search at the positions in `block`, and up to a match's length after it.
    pub fn index<D: Dialect>(&mut self, source: Source<'_>, block: Range<usize>) -> Result<()> {
        const { assert!(D::MAX_DISTANCE + BLOCK + LOOKAHEAD <= u16::MAX as usize) };
        let window = *D::DISTANCES.end();
        let start = block.start.saturating_sub(window);
        let end = source.bytes.len().min(block.end + LOOKAHEAD + D::MAX_LENGTH);
        let before = if start == 0 { source.before } else { &[] };
        self.shift = before.len().wrapping_sub(start);
        self.bytes.clear();
        for part in [before, &source.bytes[start..end], &[0; PADDING]] {
            memory::append(&mut self.bytes, part)?;
        }
        let places = before.len() + end.min(block.end + LOOKAHEAD) - start;

        // Small inputs get a small table, so that they do not pay to clear a large one.
        let bits = (places.min(window) * 4).max(16).next_power_of_two().ilog2();
        self.hashes.clear();
        memory::reserve(&mut self.hashes, places)?;
        let grams = self.bytes.windows(4).take(places);
        self.hashes.extend(grams.map(|gram| hash_gram(word_at(gram, 0), bits) as u16));

        self.buckets.clear();
        memory::resize(&mut self.buckets, 1 << bits, [0; 2])?;
        let buckets = &mut self.buckets[..];
        for &hash in &self.hashes {
            buckets[usize::from(hash)][0] += 1;
        }
        let mut total = 0;
        for bucket in &mut *buckets {
            (*bucket, total) = ([total; 2], total + bucket[0]);
        }

        for table in [&mut self.sorted, &mut self.oldest, &mut self.counts] {
            memory::resize(table, places, 0)?;
        }
        let (hashes, sorted) = (&self.hashes[..], &mut self.sorted[..]);
        let slots = self.oldest.iter_mut().zip(&mut self.counts);
        for (place, (&hash, (oldest, count))) in hashes.iter().zip(slots).enumerate() {
            let [first, next] = &mut buckets[usize::from(hash)];
            (*oldest, *count) = (*first, *next - *first);
            sorted[usize::from(*next)] = place as u16;
            *next += 1;
            if let Some(expired) = place.checked_sub(window) {
                buckets[usize::from(hashes[expired])][0] += 1;
            }
        }
        Ok(())
    }

    /// The longest match at `position` that is longer than `beat`, cut to `most` bytes.
    #[inline(always)]
    pub fn longest<D: Dialect>(&self, position: usize, beat: usize, most: usize) -> Option<Match> {
        let here = position.wrapping_add(self.shift);
        let most = most.min(self.bytes.len() - PADDING - here).min(max_length::<D>());
        let beat = beat.max(MIN_LENGTH - 1);
        if beat >= most || self.counts[here].min(self.counts[here + beat - 2]) == 0 {
            return None;
        }
        let bytes = &self.bytes[..];
        let mut best = Match { distance: 0, length: beat };
        let (mut gram, mut candidates) = (here, self.occurrences(here));
        while best.length < most {
            // The last gram, and the last eight bytes or fewer, of a match one byte longer.
            let last = here + best.length.min(LOOKAHEAD / 2) - 2;
            let tail = here + best.length.saturating_sub(7);
            let (wanted, spare_bits) =
                (eight_at(bytes, tail), 8 * 7usize.saturating_sub(best.length));
            if usize::from(self.counts[last]) < candidates.len() {
                (gram, candidates) = (last, self.occurrences(last));
            }
            best = loop {
                let distance = candidates.split_off_first().map_or(0, |&at| gram - usize::from(at));
                // Candidates only come nearer.
                if distance < if D::MAY_OVERLAP { *D::DISTANCES.start() } else { best.length + 1 } {
                    return (best.distance != 0).then_some(best);
                }
                if distance <= here
                    && (eight_at(bytes, tail - distance) ^ wanted) << spare_bits == 0
                {
                    let reach = if D::MAY_OVERLAP { most } else { most.min(distance) };
                    let length = common_length(bytes, here - distance, here, reach);
                    if length > best.length {
                        break Match { distance, length };
                    }
                }
            };
        }
        Some(best)
    }

    #[inline(always)]
    fn occurrences(&self, gram: usize) -> &[u16] {
        &self.sorted[usize::from(self.oldest[gram])..][..usize::from(self.counts[gram])]
    }

    /// The nearest occurrence of the gram at `position`, if it matches for all of `length`.
    ///
    /// In a run, the farthest match cannot be extended backwards, and this one can.
    #[inline(always)]
    pub fn nearest<D: Dialect>(&self, position: usize, length: usize) -> Option<Match> {
        let here = position.wrapping_add(self.shift);
        if self.counts[here] < CROWD || here + length > self.bytes.len() - PADDING {
            return None;
        }
        let least = if D::MAY_OVERLAP { *D::DISTANCES.start() } else { length };
        let mut distances = self.occurrences(here).iter().rev().map(|&at| here - usize::from(at));
        let distance = distances.find(|&distance| distance >= least)?;
        let is_whole = common_length(&self.bytes, here - distance, here, length) == length;
        is_whole.then_some(Match { distance, length })
    }

    /// The nearest match at `position` that is as long as `found`.
    pub fn nearest_as_long<D: Dialect>(&self, position: usize, found: Match) -> Match {
        let (here, length) = (position.wrapping_add(self.shift), found.length);
        let grams = here..here + length.min(LOOKAHEAD / 2) - 2;
        let gram = grams.min_by_key(|&gram| self.counts[gram]).unwrap_or(here);
        let least = if D::MAY_OVERLAP { *D::DISTANCES.start() } else { length };
        let mut distances = self.occurrences(gram).iter().rev().map(|&at| gram - usize::from(at));
        // The search ends at `found` itself, if not before.
        let is_whole = |&distance: &usize| {
            distance >= least && common_length(&self.bytes, here - distance, here, length) == length
        };
        Match { distance: distances.find(is_whole).unwrap_or(found.distance), length }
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
