//! Shares a forward parse among threads, a stretch of the input each. The stretches do not depend
//! on the number of threads, so neither does the result.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::finder::BLOCK;
use super::piece::{Piece, Run};
use super::source::Source;
use super::writer::Writer;
use crate::error::Result;
use crate::level::EncodeContext;
use crate::lz::dialect::Match;
use crate::parallel::{Turn, lock, map_in_order};

pub(super) const STRETCH: usize = 4 * BLOCK;
/// How many stretches may be parsed ahead of the one being written.
const AHEAD: usize = 32;

/// Fills a piece with the tokens that start in a range, and returns where they end.
type Parse<'a> = &'a (dyn Fn(Source<'_>, Range<usize>, &mut Piece) -> Result<usize> + Sync);
/// Reads a match, as [`Dialect::read`](crate::lz::Dialect::read).
type Read = fn(&[u8], usize) -> Option<(Match, usize)>;

/// Runs `parse` on each stretch on any thread, and then `write` on each in order.
fn each_stretch<T: Send>(
    range: Range<usize>,
    context: EncodeContext<'_>,
    parse: impl Fn(Range<usize>, &mut Piece, &Turn<'_>) -> Result<T> + Sync,
    mut write: impl FnMut(Range<usize>, T, &mut Piece) -> Result<()> + Send,
) -> Result<()> {
    let (pieces, mut outcome) = (Mutex::new(Vec::new()), Ok(()));
    map_in_order(
        context.threads,
        range.clone().step_by(STRETCH).map(|start| start..range.end.min(start + STRETCH)),
        |stretch, turn| {
            turn.wait(AHEAD);
            let mut piece = lock(&pieces).pop().unwrap_or_default();
            (parse(stretch.clone(), &mut piece, turn), stretch, piece)
        },
        |(parsed, stretch, mut piece)| {
            (context.progress)(stretch.len());
            if outcome.is_ok() {
                outcome = parsed.and_then(|parsed| write(stretch, parsed, &mut piece));
            }
            lock(&pieces).push(piece);
        },
    );
    outcome
}

/// Fills `piece` with the tokens for exactly this `range`.
pub(super) fn parse_cut(
    source: Source<'_>,
    range: Range<usize>,
    parse: Parse<'_>,
    piece: &mut Piece,
) -> Result<usize> {
    parse(Source { bytes: &source.bytes[..range.end], ..source }, range, piece)
}

/// Writes the tokens for `range`. Every match ends with its stretch, which costs a byte or two each.
pub(super) fn cut(
    source: Source<'_>,
    range: Range<usize>,
    parse: Parse<'_>,
    context: EncodeContext<'_>,
    writer: &mut Writer,
) -> Result<()> {
    each_stretch(
        range,
        context,
        |stretch, piece, _| parse_cut(source, stretch, parse, piece),
        |_, _, piece| writer.append(piece.run()),
    )
}

/// Gives exactly the tokens of one parse from start to end.
///
/// A stretch is parsed as if a token began at its start. That guess soon falls into step with the
/// true parse, which is carried on only until it does.
pub(super) fn joined(
    source: Source<'_>,
    parse: Parse<'_>,
    read: Read,
    context: EncodeContext<'_>,
    writer: &mut Writer,
) -> Result<()> {
    let (written_to, mut spare) = (AtomicUsize::new(0), Piece::default());
    let guess = |stretch: Range<usize>, piece: &mut Piece, turn: &Turn<'_>| {
        let start = if turn.has_come() { written_to.load(Relaxed) } else { stretch.start };
        Ok(start..parse(source, start..stretch.end.max(start), piece)?)
    };
    let join = |stretch: Range<usize>, guessed: Range<usize>, piece: &mut Piece| {
        let (mut position, mut stride) = (written_to.load(Relaxed), 64);
        std::mem::swap(piece, &mut spare);
        while position < stretch.end {
            if let Some(rest) = rest_from(spare.run(), guessed.start, position, read) {
                writer.append(rest)?;
                position = guessed.end;
            } else {
                position = parse(source, position..stretch.end.min(position + stride), piece)?;
                writer.append(piece.run())?;
                stride *= 8;
            }
        }
        written_to.store(position, Relaxed);
        Ok(())
    };
    each_stretch(0..source.bytes.len(), context, guess, join)
}

/// The tokens of `run` from `position` on, if its parser made a fresh choice there.
fn rest_from(mut run: Run<'_>, mut at: usize, position: usize, read: Read) -> Option<Run<'_>> {
    let mut follows_literal = false;
    while at < position {
        let found = read(run.next_token()?, at);
        follows_literal = found.is_none();
        at += found.map_or(1, |(found, _)| found.length);
    }
    // A match after a literal may have been chosen together with it.
    let is_fresh = !follows_literal || run.sizes.first() == Some(&1);
    (at == position && is_fresh).then_some(run)
}
