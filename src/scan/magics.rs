//! Finds every format's magics in one pass.

use crate::{format, lz};

/// Positions that are ruled out together.
const SPAN: usize = 256;

pub(super) struct Magics {
    /// For each of the four bytes, the least that any magic has there, and how much more the greatest is.
    ranges: [[u8; 2]; 4],
    /// The first and last byte of each magic, which few other bytes are.
    ends: Vec<[u8; 2]>,
}

impl Magics {
    pub fn new() -> Self {
        let magics = format::all().iter().flat_map(|format| format.magics);
        let ranges = [0, 1, 2, 3].map(|at| {
            let [least, most] = magics.clone().fold([u8::MAX, 0], |[least, most], magic| {
                [least.min(magic[at]), most.max(magic[at])]
            });
            [least, most - least]
        });
        let mut ends = Vec::new();
        for pair in magics.map(|magic| [magic[0], magic[3]]) {
            ends.extend((!ends.contains(&pair)).then_some(pair));
        }
        Self { ranges, ends }
    }

    /// Passes `found` each position in `bytes` that has both ends of a magic, in order.
    pub fn find(&self, bytes: &[u8], mut found: impl FnMut(usize)) {
        lz::accelerated(
            #[inline(always)]
            || {
                for start in (0..bytes.len()).step_by(SPAN) {
                    let mut spare = None;
                    let span = lz::padded(&bytes[start..], &mut spare);
                    if self.may_hold(span) {
                        memchr::memchr_iter(0xFF, &self.mark(span))
                            .for_each(|at| found(start + at));
                    }
                }
            },
        );
    }

    /// Whether any four bytes are all in range. Without branches, the compiler makes vector code of it.
    #[inline(always)]
    fn may_hold(&self, span: &[u8; SPAN + 3]) -> bool {
        let mut least_excess = u8::MAX;
        for at in 0..SPAN {
            let excess = |byte: usize| {
                span[at + byte]
                    .wrapping_sub(self.ranges[byte][0])
                    .saturating_sub(self.ranges[byte][1])
            };
            least_excess = least_excess.min(excess(0) | excess(1) | excess(2) | excess(3));
        }
        least_excess == 0
    }

    /// 0xFF at each position that has both ends of a magic.
    #[inline(always)]
    fn mark(&self, span: &[u8; SPAN + 3]) -> [u8; SPAN] {
        let mut marks = [0; SPAN];
        for &[first, last] in &self.ends {
            for (at, mark) in marks.iter_mut().enumerate() {
                *mark |= u8::from((span[at] == first) & (span[at + 3] == last)).wrapping_neg();
            }
        }
        marks
    }
}
