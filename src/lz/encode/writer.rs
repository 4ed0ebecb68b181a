//! Lays tokens out as a dialect's stream.

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use crate::lz::dialect::{Dialect, Layout, MIN_LENGTH, Match};

pub(crate) struct Writer<D> {
    /// The flags, the match words and the data bytes. Each is in use only where the layout keeps
    /// it apart, and the first in use starts with room for the header.
    areas: [Vec<u8>; 3],
    /// Where the current group's flag byte is, in an interleaved stream.
    flags_at: usize,
    header_size: usize,
    tokens: usize,
    dialect: PhantomData<D>,
}

/// Writes one block's tokens into room made beforehand. Unlike vectors, it fits in registers.
pub(crate) struct Pen<'a, D> {
    flags: &'a mut [u8],
    words: &'a mut [u8],
    bytes: &'a mut [u8],
    words_end: usize,
    bytes_end: usize,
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

const fn is_split<D: Dialect>() -> bool {
    matches!(D::LAYOUT, Layout::SplitFlags | Layout::SplitFlagsAndWords)
}

/// A flag byte starts out as eight literals, so that only matches have to touch it.
const fn all_literals<D: Dialect>() -> u8 {
    if D::SET_FLAG_IS_MATCH { 0 } else { 0xFF }
}

fn flag_bit<D: Dialect>(token: usize) -> u8 {
    if D::LOW_BIT_FIRST { 1 << (token % 8) } else { 0x80 >> (token % 8) }
}

impl<D: Dialect> Writer<D> {
    pub fn new(header_size: usize) -> Self {
        let mut areas = [vec![], vec![], vec![]];
        areas[if is_split::<D>() { 0 } else { 2 }].resize(header_size, 0);
        Self { areas, flags_at: 0, header_size, tokens: 0, dialect: PhantomData }
    }

    /// Lets `write` add tokens for `length` bytes of input, and for up to two matches more.
    #[inline(always)]
    pub fn block(&mut self, length: usize, write: impl FnOnce(&mut Pen<'_, D>)) {
        let most = length + 2 * D::MAX_LENGTH;
        let [flags, words, bytes] = &mut self.areas;
        let (words_end, bytes_end) = (words.len(), bytes.len());
        bytes.resize(bytes_end + most + most.div_ceil(8) + 1, 0);
        if is_split::<D>() {
            flags.resize(flags.len() + most.div_ceil(8), all_literals::<D>());
        }
        if D::LAYOUT == Layout::SplitFlagsAndWords {
            words.resize(words_end + most, 0);
        }
        let mut pen = Pen {
            flags: flags.get_mut(self.header_size..).unwrap_or_default(),
            words,
            bytes,
            words_end,
            bytes_end,
            flags_at: self.flags_at,
            tokens: self.tokens,
            dialect: PhantomData,
        };
        write(&mut pen);
        let Pen { words_end, bytes_end, flags_at, tokens, .. } = pen;
        (self.flags_at, self.tokens) = (flags_at, tokens);
        flags.truncate(self.header_size + tokens.div_ceil(8));
        words.truncate(words_end);
        bytes.truncate(bytes_end);
    }

    pub fn finish(self) -> Written {
        let Self { areas: [mut stream, words, mut bytes], tokens, .. } = self;
        // The games' compressors leave spare flag bits clear.
        let last_flags =
            if is_split::<D>() { stream.last_mut() } else { bytes.get_mut(self.flags_at) };
        if let Some(flags) = last_flags.filter(|_| D::LAYOUT != Layout::Tagged) {
            (tokens..tokens.next_multiple_of(8)).for_each(|spare| *flags &= !flag_bit::<D>(spare));
        }
        if !is_split::<D>() {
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

impl<D: Dialect> Pen<'_, D> {
    #[inline(always)]
    fn start_token(&mut self) {
        if D::LAYOUT == Layout::Interleaved {
            // A flag byte is always written and mostly overwritten: a branch would be mispredicted.
            let opens_group = self.tokens.is_multiple_of(8);
            self.bytes[self.bytes_end] = all_literals::<D>();
            self.flags_at = select_unpredictable(opens_group, self.bytes_end, self.flags_at);
            self.bytes_end += usize::from(opens_group);
        }
        self.tokens += 1;
    }

    #[inline(always)]
    fn push(&mut self, byte: u8) {
        self.bytes[self.bytes_end] = byte;
        self.bytes_end += 1;
    }

    #[inline(always)]
    pub fn literal(&mut self, byte: u8) {
        self.start_token();
        self.push(byte);
    }

    /// Writes a match that stands for the input from `position` on.
    #[inline(always)]
    pub fn copy(&mut self, found: Match, position: usize) {
        debug_assert!((MIN_LENGTH..=D::MAX_LENGTH).contains(&found.length));
        let token = self.tokens;
        self.start_token();
        match D::LAYOUT {
            Layout::Tagged => {}
            Layout::Interleaved => self.bytes[self.flags_at] ^= flag_bit::<D>(token),
            _ => self.flags[token / 8] ^= flag_bit::<D>(token),
        }
        let (area, end) = match D::LAYOUT {
            Layout::SplitFlagsAndWords => (&mut *self.words, &mut self.words_end),
            _ => (&mut *self.bytes, &mut self.bytes_end),
        };
        area[*end..*end + 2].copy_from_slice(&D::pack(found, position).to_be_bytes());
        *end += 2;
        if D::MAX_LENGTH > D::MAX_WORD_LENGTH && found.length > D::MAX_WORD_LENGTH {
            self.push((found.length - D::MAX_WORD_LENGTH - 1) as u8);
        }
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
