//! The greedy and lazy parsers.

use super::finder::{BLOCK, Finder, Source};
use super::{Effort, Parser, Writer};
use crate::lz::dialect::Dialect;

pub(super) fn parse<D: Dialect>(
    source: Source<'_>,
    effort: Effort<'_>,
    parser: Parser,
    writer: &mut Writer<D>,
) {
    let mut finder = Finder::default();
    let mut position = 0;
    while position < source.bytes.len() {
        let block = position..source.bytes.len().min(position + BLOCK);
        finder.index::<D>(source, block.clone());
        writer.block(block.len(), |pen| {
            while position < block.end {
                let Some(mut found) = finder.longest::<D>(position, 0, D::MAX_LENGTH) else {
                    pen.literal(source.bytes[position]);
                    position += 1;
                    continue;
                };
                // Each round lengthens the match, so this stays within the finder's lookahead.
                let margin = usize::from(parser == Parser::LazyOnce);
                while parser != Parser::Greedy
                    && let Some(later) =
                        finder.longest::<D>(position + 1, found.length + margin, D::MAX_LENGTH)
                {
                    pen.literal(source.bytes[position]);
                    position += 1;
                    found = later;
                    if parser == Parser::LazyOnce {
                        break;
                    }
                }
                pen.copy(Source::touching_start(found, position), position);
                position += found.length;
            }
        });
        (effort.progress)(position - block.start);
    }
}
