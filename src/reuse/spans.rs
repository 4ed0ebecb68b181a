//! Finds the long spans that the old content shares with the new, as the old is decoded.
//!
//! A span is followed for as long as it goes. After it, each block is tried where it would stand if
//! nothing had moved, and some are looked up among the [`Anchors`]. Every byte of the old content is
//! in one span at most, and a look-up has a fixed cost, so the time is linear on any data.

use std::cell::OnceCell;

use super::anchors::{Anchors, BLOCK};

/// How much of the content that it has seen already the finder needs to be shown again.
pub(crate) const LOOK_BACK: usize = MAX_BACKWARDS + BLOCK;
/// How far a span is followed backwards from the block that showed it.
const MAX_BACKWARDS: usize = 28 << 10;
/// The most that lies between two look-ups.
const MAX_SKIP: usize = 24 << 10;
/// A shorter span is no sign that the two contents are in step.
const LONG_SPAN: usize = 4 << 10;

/// So many bytes that stand at `old` in the old content, and at `new` in the new.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Span {
    pub old: usize,
    pub new: usize,
    pub length: usize,
}

impl Span {
    pub fn old_end(&self) -> usize {
        self.old + self.length
    }

    /// Where a position of the old content, from the span's start on, has moved to.
    pub fn moved(&self, old: usize) -> usize {
        self.new + (old - self.old)
    }
}

pub(crate) struct SpanFinder<'a> {
    new: &'a [u8],
    /// An edit that moves nothing never needs them.
    anchors: OnceCell<Anchors<'a>>,
    earlier: Vec<Span>,
    last: Span,
    /// The next block to try, once the last span has ended.
    next_block: Option<usize>,
    next_look_up: usize,
    /// Where the last long span ended.
    in_step_until: usize,
}

impl<'a> SpanFinder<'a> {
    pub fn new(new: &'a [u8]) -> Self {
        Self {
            new,
            anchors: OnceCell::new(),
            earlier: Vec::new(),
            last: Span { old: 0, new: 0, length: 0 },
            next_block: None,
            next_look_up: 0,
            in_step_until: 0,
        }
    }

    /// Takes more of the `old` content, from position `start` on. That has to repeat the last
    /// [`LOOK_BACK`] bytes. How the content is cut makes no difference to the result.
    pub fn feed(&mut self, old: &[u8], start: usize) {
        loop {
            let Some(position) = self.next_block.or_else(|| self.follow(old, start)) else {
                return;
            };
            self.next_block = Some(position);
            let Some(block) = old.get(position - start..).and_then(<[u8]>::first_chunk) else {
                return;
            };
            match self.place_of(block, position) {
                Some(new) => self.begin_span(&old[..position - start], position, new),
                None => self.next_block = Some(position + BLOCK),
            }
        }
    }

    /// The spans, in the order of the old content. In the new they may overlap.
    pub fn finish(mut self) -> Vec<Span> {
        self.earlier.push(self.last);
        self.earlier
    }

    /// Lengthens the last span. If it ends within `old`, returns where.
    fn follow(&mut self, old: &[u8], start: usize) -> Option<usize> {
        let last = &mut self.last;
        let ahead = &old[last.old_end() - start..];
        let same = common_prefix(ahead, &self.new[last.new + last.length..]);
        last.length += same;
        if last.length >= LONG_SPAN {
            self.in_step_until = last.old_end();
        }
        (same < ahead.len()).then_some(last.old_end())
    }

    /// Where the `block` at `position` stands in the new content.
    fn place_of(&mut self, block: &[u8; BLOCK], position: usize) -> Option<usize> {
        let expected = self.last.moved(position);
        if self.new.get(expected..).is_some_and(|there| there.starts_with(block)) {
            return Some(expected);
        }
        if position < self.next_look_up {
            return None;
        }
        // Unrelated data should cost little, so look-ups grow rarer for as long as they fail.
        self.next_look_up = position + MAX_SKIP.min((position - self.in_step_until) / 2);
        self.anchors.get_or_init(|| Anchors::of(self.new)).find(block, expected)
    }

    /// Starts a span for the block at `old`, which has moved to `new` and has these bytes `before` it.
    fn begin_span(&mut self, before: &[u8], old: usize, new: usize) {
        let pairs = before.iter().rev().zip(self.new[..new].iter().rev());
        let most = MAX_BACKWARDS.min(old - self.last.old_end());
        let back = pairs.take(most).take_while(|(old, new)| old == new).count();
        let span = Span { old: old - back, new: new - back, length: back + BLOCK };
        self.earlier.push(std::mem::replace(&mut self.last, span));
        self.next_block = None;
    }
}

/// How many bytes the two start with alike.
fn common_prefix(one: &[u8], other: &[u8]) -> usize {
    const CHUNK: usize = 1024;
    let chunks = one.chunks_exact(CHUNK).zip(other.chunks_exact(CHUNK));
    let whole = CHUNK * chunks.take_while(|(one, other)| one == other).count();
    whole + one[whole..].iter().zip(&other[whole..]).take_while(|(one, other)| one == other).count()
}
