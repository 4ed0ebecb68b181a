//! A block's positions, sorted by the hash of the few bytes that start there (a *gram*), so that a
//! gram's earlier occurrences in the window are one slice, oldest first.

use crate::error::Result;
use crate::memory;

/// A range of [`Index::sorted`]: its start in the low half, and its end in the high one.
///
/// As one number, it passes from a store to the next load much sooner than two would.
#[derive(Clone, Copy, Default)]
struct Span(u32);

#[derive(Default)]
pub(super) struct Index {
    /// Places, by their gram's hash and then by age.
    sorted: Vec<u16>,
    /// For each place, its gram's occurrences in the window.
    spans: Vec<Span>,
    hashes: Vec<u16>,
    /// For each hash, its occurrences in the window as the sort advances.
    buckets: Vec<Span>,
}

impl Index {
    /// Indexes so many `places`. `hashes` gives the hash of each one's gram, in so many bits.
    #[inline(always)]
    pub fn build<H: Iterator<Item = u16>>(
        &mut self,
        places: usize,
        window: usize,
        hashes: impl FnOnce(u32) -> H,
    ) -> Result<()> {
        // Small inputs get a small table, so that they do not pay to clear a large one.
        let bits = ((places / 2).min(window.min(4096)) * 8).max(16).next_power_of_two().ilog2();
        self.hashes.clear();
        memory::reserve(&mut self.hashes, places)?;
        self.hashes.extend(hashes(bits));
        self.sort(bits, window)
    }

    fn sort(&mut self, bits: u32, window: usize) -> Result<()> {
        let hashes = &self.hashes[..];
        self.buckets.clear();
        memory::resize(&mut self.buckets, 1 << bits, Span(0))?;
        memory::resize(&mut self.sorted, hashes.len(), 0)?;
        memory::resize(&mut self.spans, hashes.len(), Span(0))?;
        let (buckets, sorted) = (&mut self.buckets[..], &mut self.sorted[..]);
        for &hash in hashes {
            buckets[usize::from(hash)].0 += 1;
        }
        let mut total = 0;
        for bucket in &mut *buckets {
            (*bucket, total) = (Span(total * 0x1_0001), total + bucket.0);
        }

        let enter = |buckets: &mut [Span], hash: u16, span: &mut Span| {
            *span = buckets[usize::from(hash)];
            buckets[usize::from(hash)].0 = span.0 + 0x1_0000;
        };
        let filling = window.min(hashes.len());
        let (first, later) = self.spans.split_at_mut(filling);
        for (&hash, span) in hashes.iter().zip(first) {
            enter(buckets, hash, span);
        }
        for ((&hash, &expired), span) in hashes[filling..].iter().zip(hashes).zip(later) {
            enter(buckets, hash, span);
            buckets[usize::from(expired)].0 += 1;
        }
        // In the loops above, this store's late address would hold up the next bucket's load.
        for (place, span) in self.spans[..hashes.len()].iter().enumerate() {
            sorted[(span.0 >> 16) as usize] = place as u16;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn count(&self, place: usize) -> usize {
        let Span(span) = self.spans[place];
        ((span >> 16) - (span & 0xFFFF)) as usize
    }

    #[inline(always)]
    pub fn occurrences(&self, place: usize) -> &[u16] {
        let Span(span) = self.spans[place];
        &self.sorted[(span & 0xFFFF) as usize..(span >> 16) as usize]
    }

    /// How far back each occurrence of the gram at `place` is, the nearest first.
    #[inline(always)]
    pub fn distances(&self, place: usize) -> impl Iterator<Item = usize> {
        self.occurrences(place).iter().rev().map(move |&at| place - usize::from(at))
    }
}
