//! The fast loop: a table that turns the next twelve bits into up to three whole bytes.

use super::tree::{Next, Tree, Walk};

/// The width of the index. Wider ones were slower: they spill out of the first-level cache.
const BITS: u32 = 12;
/// Look-ups in a round. With one more, they must fit in 64 bits.
const LOOKUPS: usize = 4;
/// The most that a round writes, since each look-up stores a whole entry.
const ROUND: usize = 4 * LOOKUPS;

/// Two arrays, because the next look-up has to wait only for the small one.
pub(super) struct Table {
    /// How many bits each entry uses: 0 where the next code is too long, or broken.
    lengths: [u8; 1 << BITS],
    /// Up to three bytes, then how many they are.
    entries: [[u8; 4]; 1 << BITS],
}

/// Bits followed from the root, and the whole bytes that they gave.
#[derive(Clone, Copy, Default)]
struct Path {
    bits: usize,
    depth: u8,
    /// The depth at which the last whole byte ended.
    length: u8,
    entry: [u8; 4],
}

impl Table {
    /// A table that `decoded_size` bytes will repay, unless they are too few for any.
    pub fn new(tree: &Tree, decoded_size: u64) -> Option<Box<Self>> {
        let magnitude = decoded_size.checked_ilog2().filter(|&magnitude| magnitude >= 8)?;
        let mut table = Box::new(Self { lengths: [0; 1 << BITS], entries: [[0; 4]; 1 << BITS] });
        // Each bit of depth doubles the work of filling it.
        let max_depth = (magnitude * 2 / 3 + 2).min(BITS) as u8;
        table.fill(tree, Walk::START, Path::default(), max_depth);
        Some(table)
    }

    /// Fills the entries that start with `parent`, which leads to `walk`.
    fn fill(&mut self, tree: &Tree, walk: Walk, parent: Path, max_depth: u8) {
        for bit in [false, true] {
            let bits = 2 * parent.bits + usize::from(bit);
            let mut path = Path { bits, depth: parent.depth + 1, ..parent };
            let next = match tree.step(walk, bit) {
                Next::Walk(walk) => Some(walk),
                Next::Byte(byte) => {
                    let count = path.entry[3];
                    path.entry[usize::from(count)] = byte;
                    (path.length, path.entry[3]) = (path.depth, count + 1);
                    (count < 2).then_some(Walk::START)
                }
                Next::Broken => None,
            };
            match next {
                Some(walk) if path.depth < max_depth => self.fill(tree, walk, path, max_depth),
                _ => {
                    let span = 1 << (BITS - u32::from(path.depth));
                    self.lengths[bits * span..][..span].fill(path.length);
                    self.entries[bits * span..][..span].fill(path.entry);
                }
            }
        }
    }

    /// Decodes from bit `position` of `words` until a code is not in the table, or `words` or
    /// `out` is nearly used up. Returns the new position and how many bytes it made.
    #[inline(always)]
    pub fn decode(&self, words: &[[u8; 4]], mut position: usize, out: &mut [u8]) -> (usize, usize) {
        let mut made = 0;
        let Some(mut bits) = bits_at(words, position) else { return (position, 0) };
        while let Some(room) = out[made..].first_chunk_mut::<ROUND>() {
            let (mut at, mut length) = (0, 0);
            let mut look_up = |bits: u64| {
                let index = (bits >> (64 - BITS)) as usize;
                let entry = self.entries[index];
                room[at..at + 4].copy_from_slice(&entry);
                at += usize::from(entry[3] & 3);
                self.lengths[index]
            };
            for _ in 1..LOOKUPS {
                length = look_up(bits);
                (bits, position) = (bits << (length % 64), position + usize::from(length));
            }
            // Fetched before the last look-up, so that the two overlap.
            let fresh = bits_at(words, position);
            if let Some(fresh) = fresh {
                length = look_up(bits);
                (bits, position) = (fresh << (length % 64), position + usize::from(length));
            }
            made += at;
            if length == 0 || fresh.is_none() {
                break;
            }
        }
        (position, made)
    }
}

/// The 64 bits from `position` on.
#[inline(always)]
fn bits_at(words: &[[u8; 4]], position: usize) -> Option<u64> {
    let three: &[[u8; 4]; 3] = words.get(position / 32..)?.first_chunk()?;
    let [a, b, c] = three.map(|word| u64::from(u32::from_le_bytes(word)));
    let used = position % 32;
    Some((a << 32 | b) << used | c << used >> 32)
}
