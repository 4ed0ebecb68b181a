//! The resumable decoder. It walks the tree wherever the [table](super::table) cannot serve.

use super::table::{Bits, Table};
use super::tree::{Next, Tree, Walk};
use crate::error::{Error, Result};
use crate::lz::{self, Codec, Input, Status, Window};

/// Output decoded at a time. It has to be zeroed first, and should still be in the cache.
const STEP: usize = 16 << 10;

pub(in crate::lxp) struct Huffman {
    tree: Tree,
    table: Option<Table>,
    walk: Walk,
    bits: Bits,
    /// The bytes of a word that the end of the input cut in two.
    partial: ([u8; 4], usize),
}

impl Huffman {
    pub fn new(symbol_bits: u32) -> Self {
        let tree = Tree { stored: Vec::new(), symbol_bits };
        Self { tree, table: None, walk: Walk::START, bits: Bits::default(), partial: ([0; 4], 0) }
    }

    #[inline(always)]
    fn next_bit(&mut self, input: &mut Input<'_>) -> Option<bool> {
        if self.bits.count == 0 {
            let (word, length) = &mut self.partial;
            while *length < 4 {
                word[*length] = input.byte()?;
                *length += 1;
            }
            *length = 0;
            self.bits = Bits { buffer: u64::from(u32::from_le_bytes(*word)) << 32, count: 32 };
        }
        let Bits { buffer, count } = self.bits;
        self.bits = Bits { buffer: buffer << 1, count: count - 1 };
        Some(buffer >> 63 == 1)
    }

    /// Fills `out` from `made` on, as far as the input goes.
    #[inline(always)]
    fn fill(&mut self, input: &mut Input<'_>, out: &mut [u8], made: &mut usize) -> Result<()> {
        while *made < out.len() {
            if let (Some(table), Walk::START, 0) = (&self.table, self.walk, self.partial.1) {
                let words = input.rest.as_chunks().0;
                let (words, bytes) = table.decode(&mut self.bits, words, &mut out[*made..]);
                input.take(4 * words as u64);
                *made += bytes;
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
            let vectored = lz::with_vectors(
                #[inline(always)]
                |_| self.fill(input, &mut out.bytes, &mut made),
            );
            let result = vectored.unwrap_or_else(|| self.fill(input, &mut out.bytes, &mut made));
            out.bytes.truncate(made);
            result?;
            if made < end {
                break;
            }
        }
        Ok(out.status())
    }
}
