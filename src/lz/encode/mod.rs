//! The parsers, which choose a stream's tokens, and what they stand on.

mod finder;
mod greedy;
mod index;
mod piece;
mod quick;
mod shortest;
mod source;
mod split;
mod wii_u;
mod writer;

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
    let by = |parser| {
        move |source: Source<'_>, range, space: &mut split::Space| {
            greedy::parse::<D>(
                source,
                range,
                parser,
                space,
                #[inline(always)]
                |finder, position, beat| finder.longest::<D>(position, beat, D::MAX_LENGTH),
            )
        }
    };
    match context.level {
        Level::Fast if D::MAY_OVERLAP => {
            let quick = |source: Source<'_>, range, space: &mut split::Space| {
                quick::parse::<D>(source.bytes, range, &mut space.piece)
            };
            split::cut(source, &quick, context, &mut writer)
        }
        // Without overlaps the latest match is the worst choice: it doubled Sting's files.
        Level::Fast => split::cut(source, &by(Parser::Greedy), context, &mut writer),
        Level::Default => split::cut(source, &by(Parser::Thrifty), context, &mut writer),
        Level::Best => shortest::parse::<D>(source, context, &mut writer),
        Level::Original => split::joined(source, &by(original), D::read, context, &mut writer),
    }?;
    writer.finish()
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
