//! The parsers, which choose a stream's tokens, and what they stand on.

mod finder;
mod greedy;
mod index;
mod latest;
mod piece;
mod quick;
mod shortest;
mod source;
mod splice;
mod split;
mod table;
mod thrifty;
mod wii_u;
mod writer;

use std::ops::Range;

use super::dialect::Dialect;
use crate::error::Result;
use crate::level::{EncodeContext, Level};

pub(crate) use greedy::Parser;
pub(crate) use piece::Piece;
pub(crate) use source::Source;
pub(crate) use writer::{Writer, Written};

/// Writes `source` as tokens, after a blank header. `original` is the game's own parser.
pub(crate) fn parse<D: Dialect>(
    header_size: usize,
    source: Source<'_>,
    context: EncodeContext<'_>,
    original: Parser,
) -> Result<Written> {
    let mut writer = Writer::new::<D>(header_size);
    match (context.level, context.old) {
        (Level::Best, _) => shortest::parse::<D>(source, context, &mut writer),
        (Level::Original, _) => {
            let parse = |source: Source<'_>, range, piece: &mut Piece| {
                parse_exactly::<D>(source, range, original, piece)
            };
            split::joined(source, &parse, D::read, context, &mut writer)
        }
        (_, Some(old)) => splice::write::<D>(source, old, context, &mut writer),
        (_, None) => parse_range::<D>(source, 0..source.bytes.len(), context, &mut writer),
    }?;
    writer.finish()
}

/// Writes the tokens for a `range` of `source`, at one of the levels that are free to cut it anywhere.
fn parse_range<D: Dialect>(
    source: Source<'_>,
    range: Range<usize>,
    context: EncodeContext<'_>,
    writer: &mut Writer,
) -> Result<()> {
    let parse = if context.level == Level::Fast { parse_fast::<D> } else { thrifty::parse::<D> };
    split::cut(source, range, &parse, context, writer)
}

fn parse_fast<D: Dialect>(
    source: Source<'_>,
    range: Range<usize>,
    piece: &mut Piece,
) -> Result<usize> {
    if D::MAY_OVERLAP {
        return quick::parse::<D>(source.bytes, range, piece);
    }
    // Without overlaps the latest match is the worst choice: it doubled Sting's files.
    parse_exactly::<D>(source, range, Parser::Greedy, piece)
}

/// Parses with the longest matches that there are.
fn parse_exactly<D: Dialect>(
    source: Source<'_>,
    range: Range<usize>,
    parser: Parser,
    piece: &mut Piece,
) -> Result<usize> {
    greedy::parse::<D>(
        source,
        range,
        parser,
        piece,
        #[inline(always)]
        |finder, position, beat| finder.longest::<D>(position, beat, D::MAX_LENGTH),
    )
}

/// The same as the Wii U's compressor does it, which only Yaz0 needs.
pub(crate) fn parse_as_wii_u<D: Dialect>(
    header_size: usize,
    source: Source<'_>,
    context: EncodeContext<'_>,
) -> Result<Written> {
    let mut writer = Writer::new::<D>(header_size);
    split::joined(source, &wii_u::parse::<D>, D::read, context, &mut writer)?;
    writer.finish()
}
