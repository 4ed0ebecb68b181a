//! The parsers, which choose a stream's tokens, and what they stand on.

mod finder;
mod greedy;
mod quick;
mod shortest;
mod writer;

use super::dialect::Dialect;
use crate::level::{Effort, Level};

pub(crate) use finder::Source;
pub(crate) use writer::{Writer, Written};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Parser {
    /// The latest match with the same first bytes, if there is one.
    Quick,
    /// The longest match, the farthest on a tie.
    Greedy,
    /// As greedy, but a literal first when the next position has a match at least 2 longer.
    /// That match is then taken without looking further, as Nintendo's compressor does.
    LazyOnce,
    /// As greedy, but a literal first for as long as the next position has a longer match.
    Lazy,
    /// The fewest bits.
    Shortest,
}

/// Writes `source` as tokens, after a blank header. `original` is the game's own parser.
pub(crate) fn parse<D: Dialect>(
    header_size: usize,
    source: Source<'_>,
    effort: Effort<'_>,
    original: Parser,
) -> Written {
    let mut writer = Writer::<D>::new(header_size);
    let parser = match effort.level {
        // Without overlaps the latest match is the worst choice: it doubled Sting's files.
        Level::Fast if !D::MAY_OVERLAP => Parser::Greedy,
        Level::Fast => Parser::Quick,
        Level::Default => Parser::Lazy,
        Level::Best => Parser::Shortest,
        Level::Original => original,
    };
    match parser {
        Parser::Quick => quick::parse(source.bytes, effort, &mut writer),
        Parser::Shortest => shortest::parse(source, effort, &mut writer),
        _ => greedy::parse(source, effort, parser, &mut writer),
    }
    writer.finish()
}
