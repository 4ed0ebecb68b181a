//! The fast loop: a table that turns the next dozen bits into up to three whole bytes.

use super::tree::{Next, Tree, Walk};

const MAX_BITS: u32 = 12;
/// The most that one round of the loop writes: two look-ups, each storing a whole entry.
const ROUND: usize = 8;

/// An entry has the bits it uses in its low 6, its count of bytes in the next 2, then the bytes.
/// It is zero where the next byte's code is longer than the table's index, or broken.
pub(super) struct Table {
    entries: Box<[u32; 1 << MAX_BITS]>,
    bits: u32,
}

/// Input bits, first in bit 63.
#[derive(Clone, Copy, Default)]
pub(super) struct Bits {
    pub buffer: u64,
    pub count: u32,
}

impl Table {
    /// A table that `decoded_size` bytes will repay, unless they are too few for any.
    pub fn new(tree: &Tree, decoded_size: u64) -> Option<Self> {
        let bits = (decoded_size / 4).checked_ilog2().filter(|&bits| bits >= 5)?.min(MAX_BITS);
        let mut entries = Box::new([0; 1 << MAX_BITS]);
        fill(tree, &mut entries[..1 << bits], Walk::START, 0, 0);
        Some(Self { entries, bits })
    }

    /// Decodes until a code is not in the table or `words` or `out` is nearly used up.
    ///
    /// Returns how many words and bytes that was. Fewer than 32 bits are in `bits` before and after.
    #[inline(always)]
    pub fn decode(&self, bits: &mut Bits, words: &[[u8; 4]], out: &mut [u8]) -> (usize, usize) {
        let Bits { mut buffer, mut count } = *bits;
        let (mut taken, mut made) = (0, 0);
        let unused = 64 - self.bits;
        while let (Some(word), Some(room)) =
            (words.get(taken), out.get_mut(made..).and_then(<[u8]>::first_chunk_mut::<ROUND>))
        {
            // Where there is no room for the word, its first bits are simply added again later.
            buffer |= u64::from(u32::from_le_bytes(*word)) << 32 >> count;
            taken += usize::from(count < 32);
            count |= 32;
            let (mut at, mut entry) = (0, 0);
            for _ in 0..2 {
                entry = self.entries[(buffer >> unused) as usize % (1 << MAX_BITS)];
                room[at..at + 4].copy_from_slice(&(entry >> 8).to_le_bytes());
                at += entry as usize >> 6 & 3;
                buffer = buffer.wrapping_shl(entry);
                count -= entry & 63;
            }
            made += at;
            if entry == 0 {
                break;
            }
        }
        // An untouched word goes back, since it may lie beyond the stream.
        if count >= 32 {
            (taken, count) = (taken - 1, count - 32);
        }
        *bits = Bits { buffer: buffer & !(u64::MAX >> count), count };
        (taken, made)
    }
}

/// Fills the entries whose first `depth` bits lead to `walk`, having given `entry` on the way.
fn fill(tree: &Tree, entries: &mut [u32], walk: Walk, depth: u32, entry: u32) {
    let count = entry >> 6 & 3;
    if entries.len() == 1 || count == 3 {
        return entries.fill(entry);
    }
    let (zero, one) = entries.split_at_mut(entries.len() / 2);
    for (half, bit) in [(zero, false), (one, true)] {
        match tree.step(walk, bit) {
            Next::Walk(walk) => fill(tree, half, walk, depth + 1, entry),
            Next::Byte(byte) => {
                let bytes = entry & !0xFF | u32::from(byte) << (8 + 8 * count);
                fill(tree, half, Walk::START, depth + 1, bytes | (count + 1) << 6 | (depth + 1));
            }
            Next::Broken => half.fill(entry),
        }
    }
}
