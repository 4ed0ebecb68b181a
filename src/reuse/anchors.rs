//! Finds where a block of the old content stands in the new.
//!
//! Only one position in each [`STRIDE`] is indexed, so that the index costs almost nothing to build:
//! the first at which the byte changes. A block is long enough to cover one of those *anchors*
//! wherever it stands, but among long runs.

const STRIDE: usize = 1024;
const GRAM: usize = 32;
pub(super) const BLOCK: usize = STRIDE + GRAM;

pub(super) struct Anchors<'a> {
    new: &'a [u8],
    /// The hash and the position of each, in order.
    sorted: Vec<(u32, usize)>,
    /// Whether any has a hash that ends in these bits. This turns most grams away without a search.
    is_present: Vec<bool>,
}

impl<'a> Anchors<'a> {
    pub fn of(new: &'a [u8]) -> Self {
        let anchor = |(index, stride): (usize, &[u8])| {
            let position = index * STRIDE + run_length(stride)?;
            let gram = new[position..].first_chunk::<GRAM>().filter(|gram| !is_run(gram))?;
            Some((hash(gram), position))
        };
        let mut sorted: Vec<_> = new.chunks(STRIDE).enumerate().filter_map(anchor).collect();
        sorted.sort_unstable();
        let mut is_present = vec![false; (16 * sorted.len()).next_power_of_two()];
        let mask = is_present.len() - 1;
        for &(hash, _) in &sorted {
            is_present[hash as usize & mask] = true;
        }
        Self { new, sorted, is_present }
    }

    /// Where `block` stands. Archives often hold the same file twice, so of several places this is
    /// the nearest to the `expected` one.
    pub fn find(&self, block: &[u8; BLOCK], expected: usize) -> Option<usize> {
        let mut best: Option<usize> = None;
        for (offset, gram) in block.windows(GRAM).enumerate() {
            let hash = hash(gram);
            if !self.is_present[hash as usize & (self.is_present.len() - 1)] {
                continue;
            }
            let next = self.sorted.partition_point(|&anchor| anchor < (hash, expected + offset));
            for &(other, position) in self.sorted[next.saturating_sub(1)..].iter().take(2) {
                if other == hash
                    && let Some(start) = position.checked_sub(offset)
                    && best.is_none_or(|best| start.abs_diff(expected) < best.abs_diff(expected))
                    && self.new[start..].starts_with(block)
                {
                    best = Some(start);
                }
            }
        }
        best
    }
}

/// One byte over and over stands in many places, and says nothing of which is meant.
fn is_run(gram: &[u8; GRAM]) -> bool {
    *gram == [gram[0]; GRAM]
}

/// How many times the first of `bytes` stands at their start, unless there is nothing else.
fn run_length(bytes: &[u8]) -> Option<usize> {
    let run = [*bytes.first()?; GRAM];
    let whole = GRAM * bytes.as_chunks().0.iter().position(|gram| *gram != run)?;
    Some(whole + bytes[whole..].iter().position(|&byte| byte != run[0])?)
}

fn hash(gram: &[u8]) -> u32 {
    let words = gram.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word));
    let folded = words.fold(0, |folded: u64, word| folded.rotate_left(13).wrapping_add(word));
    ((folded ^ folded >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}
