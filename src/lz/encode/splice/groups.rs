//! Reads an old stream a group at a time, in any layout that has flags.

use std::marker::PhantomData;

use crate::lz::dialect::{Dialect, Layout, Match};
use crate::reuse::{Checkpoint, Reusable};

/// A place between two groups of an old stream.
pub(super) struct Groups<'a, D> {
    old: &'a Reusable<'a>,
    pub at: Checkpoint,
    /// How many tokens the last group lacked. Only a stream's last one can lack any.
    pub missing_tokens: usize,
    dialect: PhantomData<D>,
}

impl<'a, D: Dialect> Groups<'a, D> {
    pub fn new(old: &'a Reusable<'a>, at: Checkpoint) -> Self {
        Self { old, at, missing_tokens: 0, dialect: PhantomData }
    }

    pub fn is_at_end(&self) -> bool {
        self.at.position >= self.old.decoded_size
    }

    /// Moves on to the last checkpoint before `position`, if that is ahead.
    pub fn leap_towards(&mut self, position: usize) {
        let checkpoint = self.old.checkpoints.before(position);
        if checkpoint.position > self.at.position {
            self.at = checkpoint;
        }
    }

    /// Moves on to the first group that does not start before `position`.
    pub fn seek(&mut self, position: usize) {
        self.leap_towards(position);
        while self.at.position < position && !self.is_at_end() {
            self.pass(|_, _| true);
        }
    }

    /// Passes a group, and says whether each of its matches `is_right` at its position.
    ///
    /// The stream has been decoded, so none of its tokens is cut short.
    #[inline(always)]
    pub fn pass(&mut self, is_right: impl Fn(Match, usize) -> bool) -> bool {
        let (stream, size) = (self.old.stream, self.old.decoded_size);
        let Checkpoint { mut position, offsets: [mut flags_at, mut words_at, mut bytes_at] } =
            self.at;
        let flags = if D::LAYOUT == Layout::Interleaved { &mut bytes_at } else { &mut flags_at };
        // A bit for each match, and one that marks the end.
        let mut matches = 0x100 | D::match_bits(stream[*flags].into()) as u32 & 0xFF;
        *flags += 1;
        let (mut tokens, mut are_right) = (0, true);
        loop {
            let literals = (matches.trailing_zeros() as usize - tokens).min(size - position);
            (tokens, position, bytes_at) =
                (tokens + literals, position + literals, bytes_at + literals);
            if tokens == 8 || position == size {
                break;
            }
            let words = match D::LAYOUT {
                Layout::SplitFlagsAndWords => &mut words_at,
                _ => &mut bytes_at,
            };
            let word = u16::from_be_bytes([stream[*words], stream[*words + 1]]);
            *words += 2;
            let found = match D::bytes_after(word) {
                0 => D::unpack(word, position),
                count => {
                    bytes_at += count;
                    D::unpack_long(word, [stream[bytes_at - count], stream[bytes_at - 1]])
                }
            };
            are_right &= found.length <= size - position && is_right(found, position);
            (tokens, position) = (tokens + 1, size.min(position + found.length));
            matches &= matches - 1;
        }
        self.at = Checkpoint { position, offsets: [flags_at, words_at, bytes_at] };
        self.missing_tokens = 8 - tokens;
        are_right
    }
}
