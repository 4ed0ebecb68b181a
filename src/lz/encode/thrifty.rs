//! The default level's parser. It need not take the same match as any other program, so it stops
//! searching where more would hardly pay.

use std::ops::Range;

use super::finder::Finder;
use super::greedy::{self, Parser};
use super::piece::Piece;
use super::source::Source;
use crate::error::Result;
use crate::lz::dialect::{Dialect, Long, MIN_LENGTH, Match};

/// Fills `piece` with the tokens that start in `range`, and returns where they end.
pub(super) fn parse<D: Dialect>(
    source: Source<'_>,
    range: Range<usize>,
    piece: &mut Piece,
) -> Result<usize> {
    greedy::parse::<D>(
        source,
        range,
        Parser::Thrifty,
        piece,
        #[inline(always)]
        |finder, position, beat| good_match::<D>(finder, position, beat),
    )
}

/// A match at `position` that is longer than `beat`: the longest, unless it is long enough.
#[inline(always)]
fn good_match<D: Dialect>(finder: &mut Finder, position: usize, beat: usize) -> Option<Match> {
    // The finder starts with the farthest. The latest is often better, and rules out most others.
    let latest = finder.latest::<D>(position);
    let latest = latest.filter(|latest| latest.length > beat.max(MIN_LENGTH - 1));
    let beat = latest.map_or(beat, |latest| latest.length);
    // In a run of zeros, LZ11 would go through thousands of matches, each a little longer.
    let long_enough = D::LONGEST[1];
    let found = match finder.longest::<D>(position, beat, long_enough) {
        Some(found) if D::MAX_LENGTH > long_enough && found.length == long_enough => {
            finder.at_distance::<D>(position, found.distance)
        }
        found => found.or(latest)?,
    };
    // That last byte costs a byte here, and often nothing as the start of the next match.
    let is_just_long = D::LONG != Long::Never && found.length == D::LONGEST[0] + 1;
    Some(Match { length: found.length - usize::from(is_just_long), ..found })
}
