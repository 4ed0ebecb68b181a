//! The resumable decoder. It walks the tree wherever the [table](super::table) cannot serve.

use super::table::Table;
use super::tree::{Next, Tree, Walk};
use crate::error::{Error, Result};
use crate::lz::{Codec, Input, Lanes, Status, Vectors, Window};

/// Output decoded at a time. It has to be zeroed first, and should still be in the cache.
const STEP: usize = 16 << 10;

pub(in crate::lxp) struct Huffman {
    tree: Tree,
    table: Option<Box<Table>>,
    walk: Walk,
    /// The last word taken, and how many of its bits, the lowest, are unused.
    word: (u32, usize),
    /// The bytes of a word that the end of the input cut in two.
    partial: ([u8; 4], usize),
}

impl Huffman {
    pub fn new(symbol_bits: u32) -> Self {
        let tree = Tree { stored: Vec::new(), symbol_bits };
        Self { tree, table: None, walk: Walk::START, word: (0, 0), partial: ([0; 4], 0) }
    }

    #[inline(always)]
    fn next_bit(&mut self, input: &mut Input<'_>) -> Option<bool> {
        if self.word.1 == 0 {
            let (word, length) = &mut self.partial;
            while *length < 4 {
                word[*length] = input.byte()?;
                *length += 1;
            }
            *length = 0;
            self.word = (u32::from_le_bytes(*word), 32);
        }
        self.word.1 -= 1;
        Some(self.word.0 >> self.word.1 & 1 == 1)
    }

    /// Fills `out` from `made` on, as far as the input goes.
    #[inline(always)]
    fn fill(&mut self, input: &mut Input<'_>, out: &mut [u8], made: &mut usize) -> Result<()> {
        let whole = input.rest;
        while *made < out.len() {
            // The table reads the input in place, so the current word has to be part of it.
            if let Some(word_at) = (whole.len() - input.rest.len()).checked_sub(4)
                && let Some(table) = &self.table
            {
                let words = whole[word_at..].as_chunks().0;
                let (position, count) = table.decode(words, 32 - self.word.1, &mut out[*made..]);
                let last = (position - 1) / 32;
                self.word = (u32::from_le_bytes(words[last]), 32 * (last + 1) - position);
                input.take(4 * last as u64);
                *made += count;
            }
            // The table always leaves room for this byte.
            out[*made] = loop {
                let Some(bit) = self.next_bit(input) else { return Ok(()) };
                match self.tree.step(self.walk, bit) {
                    Next::Walk(walk) => self.walk = walk,
                    Next::Byte(byte) => break byte,
                    Next::Broken => {
                        let node_at = 4 + u64::from(self.walk.node);
                        return Err(Error::malformed("broken Huffman node", node_at));
                    }
                }
            };
            self.walk = Walk::START;
            *made += 1;
        }
        Ok(())
    }
}

impl Codec for Huffman {
    fn decode(&mut self, input: &mut Input<'_>, out: &mut Window) -> Result<Status> {
        while self.tree.missing() > 0 {
            if input.rest.is_empty() {
                return Ok(Status::NeedsInput);
            }
            let part = input.take(self.tree.missing() as u64);
            self.tree.stored.extend_from_slice(part);
            if self.tree.missing() == 0 {
                self.table = Table::new(&self.tree, out.missing());
            }
        }
        while out.room() > 0 {
            let mut made = out.bytes.len();
            // Every byte takes a bit at least.
            let possible = input.rest.len().saturating_mul(8).saturating_add(64);
            let end = made + out.room().min(STEP).min(possible);
            out.bytes.resize(end, 0);
            let result = match Vectors::detect() {
                // For its one-cycle shifts.
                Some(lanes) => lanes.enabled(
                    #[inline(always)]
                    || self.fill(input, &mut out.bytes, &mut made),
                ),
                None => self.fill(input, &mut out.bytes, &mut made),
            };
            out.bytes.truncate(made);
            result?;
            if made < end {
                break;
            }
        }
        Ok(out.status())
    }
}
