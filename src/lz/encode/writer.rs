//! Lays tokens out as a dialect's stream.

use std::marker::PhantomData;

use crate::lz::dialect::{Dialect, Layout, MIN_LENGTH, Match};

pub(crate) struct Writer<D> {
    /// Room for the header; in split layouts, the flags follow it.
    head: Vec<u8>,
    words: Vec<u8>,
    bytes: Vec<u8>,
    /// Where the current group's flag byte is.
    flags_at: usize,
    tokens: usize,
    dialect: PhantomData<D>,
}

/// A finished stream, whose header is still blank.
pub(crate) struct Written {
    pub stream: Vec<u8>,
    pub tokens: usize,
    /// Where a split layout's match words start.
    pub words_at: usize,
    /// Where a split layout's data bytes start.
    pub bytes_at: usize,
}

impl<D: Dialect> Writer<D> {
    const IS_SPLIT: bool = matches!(D::LAYOUT, Layout::SplitFlags | Layout::SplitFlagsAndWords);

    pub fn new(header_size: usize, input_size: usize) -> Self {
        let (mut head, mut bytes) = (Vec::new(), Vec::with_capacity(input_size / 2 + 32));
        if Self::IS_SPLIT { &mut head } else { &mut bytes }.resize(header_size, 0);
        Self { head, words: Vec::new(), bytes, flags_at: 0, tokens: 0, dialect: PhantomData }
    }

    #[inline(always)]
    fn flag(&mut self, is_match: bool) {
        if D::LAYOUT == Layout::Tagged {
            return;
        }
        let area = if Self::IS_SPLIT { &mut self.head } else { &mut self.bytes };
        let index = self.tokens % 8;
        if index == 0 {
            self.flags_at = area.len();
            area.push(0);
        }
        if is_match == D::SET_FLAG_IS_MATCH {
            area[self.flags_at] |= if D::LOW_BIT_FIRST { 1 << index } else { 0x80 >> index };
        }
        self.tokens += 1;
    }

    #[inline(always)]
    pub fn literal(&mut self, byte: u8) {
        self.flag(false);
        self.bytes.push(byte);
    }

    /// Writes a match that stands for the input from `position` on.
    #[inline(always)]
    pub fn copy(&mut self, found: Match, position: usize) {
        debug_assert!((MIN_LENGTH..=D::MAX_LENGTH).contains(&found.length));
        self.flag(true);
        let apart = D::LAYOUT == Layout::SplitFlagsAndWords;
        let area = if apart { &mut self.words } else { &mut self.bytes };
        area.extend_from_slice(&D::pack(found, position).to_be_bytes());
        if D::MAX_LENGTH > D::MAX_WORD_LENGTH && found.length > D::MAX_WORD_LENGTH {
            self.bytes.push((found.length - D::MAX_WORD_LENGTH - 1) as u8);
        }
    }

    pub fn finish(self) -> Written {
        let Self { head: mut stream, words, bytes, tokens, .. } = self;
        if !Self::IS_SPLIT {
            return Written { stream: bytes, tokens, words_at: 0, bytes_at: 0 };
        }
        if D::LAYOUT == Layout::SplitFlagsAndWords {
            // These flags are read as 32-bit words.
            stream.resize(stream.len().next_multiple_of(4), 0);
        }
        let (words_at, bytes_at) = (stream.len(), stream.len() + words.len());
        stream.reserve_exact(words.len() + bytes.len());
        move_to_end(&mut stream, words);
        move_to_end(&mut stream, bytes);
        Written { stream, tokens, words_at, bytes_at }
    }
}

/// Appends `area` while freeing it, so that a large one is never held twice.
fn move_to_end(stream: &mut Vec<u8>, mut area: Vec<u8>) {
    const PIECE: usize = 4 << 20;
    // A vector can give memory back only from its end.
    area.reverse();
    while !area.is_empty() {
        stream.extend(area.drain(area.len().saturating_sub(PIECE)..).rev());
        area.shrink_to_fit();
    }
}
