//! The shortest-path parser: the fewest bits, exactly.
//!
//! A token's cost does not depend on its distance, so each position's longest match is all there
//! is to know. Both that and the cheapest way on from it are worked out from the end backwards.

use std::sync::Mutex;

use super::finder::{BLOCK, Finder, Source, max_length};
use super::{Effort, Writer};
use crate::lz::dialect::{Dialect, Layout, MIN_LENGTH, Match};
use crate::parallel::{Turn, lock, map_in_order};

/// A match in three bytes, since there is one for every input byte. Length 1 is a literal.
#[derive(Clone, Copy)]
struct Step([u8; 3]);

impl Step {
    const LITERAL: Match = Match { distance: 0, length: 1 };

    #[inline(always)]
    fn new(Match { distance, length }: Match) -> Self {
        let [low, middle, high, _] = ((distance << 9 | length) as u32).to_le_bytes();
        Self([low, middle, high])
    }

    #[inline(always)]
    fn get(self) -> Match {
        let packed = u32::from_le_bytes([self.0[0], self.0[1], self.0[2], 0]) as usize;
        Match { distance: packed >> 9, length: packed & 511 }
    }
}

pub(super) fn parse<D: Dialect>(source: Source<'_>, effort: Effort<'_>, writer: &mut Writer<D>) {
    let length = source.bytes.len();
    let finders = Mutex::new(Vec::new());
    let find = |start: usize, _: &Turn<'_>| {
        let mut finder = lock(&finders).pop().unwrap_or_default();
        let steps = longest_matches::<D>(&mut finder, source, start, length.min(start + BLOCK));
        lock(&finders).push(finder);
        (start, steps)
    };
    let mut costs = Costs([0; 512]);
    let mut blocks = Vec::new();
    let choose = |(start, mut steps): (usize, Vec<Step>)| {
        costs.choose::<D>(start, &mut steps);
        (effort.progress)(steps.len());
        blocks.push((start, steps));
    };
    map_in_order(effort.threads, (0..length).step_by(BLOCK).rev(), find, choose);

    let mut position = 0;
    while let Some((start, steps)) = blocks.pop() {
        writer.block(steps.len(), |pen| {
            while let Some(step) = steps.get(position - start).map(|step| step.get()) {
                match step.length {
                    1 => pen.literal(source.bytes[position]),
                    _ => pen.copy(Source::touching_start(step, position), position),
                }
                position += step.length;
            }
        });
    }
}

/// The longest match at each position from `start` to `end`.
fn longest_matches<D: Dialect>(
    finder: &mut Finder,
    source: Source<'_>,
    start: usize,
    end: usize,
) -> Vec<Step> {
    finder.index::<D>(source, start..end);
    let mut steps = vec![Step([0; 3]); end - start];
    let mut next = Match { distance: 0, length: max_length::<D>() };
    for (position, step) in (start..end).zip(&mut steps).rev() {
        // No match here can outdo the next position's by more than a byte. So where that one
        // extends backwards, as it does all along a match, there is no need to search.
        let most = (next.length.max(MIN_LENGTH - 1) + 1).min(max_length::<D>());
        let extends = next.distance != 0
            && (D::MAY_OVERLAP || most <= next.distance)
            && finder.repeats(position, next.distance);
        next = match extends {
            true => Match { length: most, ..next },
            false => finder
                .nearest::<D>(position, most)
                .or_else(|| finder.longest::<D>(position, 0, most))
                .unwrap_or(Step::LITERAL),
        };
        *step = Step::new(next);
    }
    steps
}

/// The bits needed from a position to the end, for the positions that a match can reach.
struct Costs([u64; 512]);

impl Costs {
    /// Replaces each longest match with the first token of the cheapest way to the end.
    ///
    /// Starting later never costs more, except by a bit where two bytes of a match are left to
    /// literals. So of the lengths that have one price, the best is the longest or the one before.
    fn choose<D: Dialect>(&mut self, start: usize, steps: &mut [Step]) {
        let flag = u64::from(D::LAYOUT != Layout::Tagged);
        let mut following = self.0[(start + steps.len()) % 512];
        for (position, step) in (start..start + steps.len()).zip(steps).rev() {
            let longest = step.get();
            // The cost above, the length below: one `min` picks both.
            let mut best = (following + flag + 8) << 9 | 1;
            if longest.length >= MIN_LENGTH {
                let mut consider = |length: usize, shortest: usize, bits: u64| {
                    for length in [length, (length - 1).max(shortest)] {
                        let cost = self.0[(position + length) % 512] + flag + bits;
                        best = best.min(cost << 9 | length as u64);
                    }
                };
                consider(longest.length.min(D::MAX_WORD_LENGTH), MIN_LENGTH, 16);
                if D::MAX_LENGTH > D::MAX_WORD_LENGTH && longest.length > D::MAX_WORD_LENGTH {
                    consider(longest.length, D::MAX_WORD_LENGTH + 1, 24);
                }
                *step = Step::new(Match { length: (best & 511) as usize, ..longest });
            }
            following = best >> 9;
            self.0[position % 512] = following;
        }
    }
}
