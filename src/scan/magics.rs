//! Finds every format's magics in one pass.

use crate::{format, lz};

/// Positions that are ruled out together.
const SPAN: usize = 256;

/// The first and last byte of each magic, which few other bytes are.
pub(super) struct Magics(Vec<[u8; 2]>);

impl Magics {
    pub fn new() -> Self {
        let magics = format::all().iter().flat_map(|format| format.magics);
        let mut ends: Vec<_> = magics.map(|magic| [magic[0], magic[3]]).collect();
        ends.sort_unstable();
        ends.dedup();
        Self(ends)
    }

    /// Passes `found` each position in `bytes` that has both ends of a magic, in order.
    pub fn find(&self, bytes: &[u8], mut found: impl FnMut(usize)) {
        lz::accelerated(
            #[inline(always)]
            || {
                for start in (0..bytes.len()).step_by(SPAN) {
                    let marks = match bytes[start..].first_chunk() {
                        Some(span) => self.mark(span),
                        None => self.mark(&std::array::from_fn(|at| {
                            bytes.get(start + at).copied().unwrap_or(0)
                        })),
                    };
                    if marks.iter().fold(0, |any, mark| any | mark) != 0 {
                        memchr::memchr_iter(0xFF, &marks).for_each(|at| found(start + at));
                    }
                }
            },
        );
    }

    /// 0xFF at each such position. Without branches, the compiler makes vector code of it.
    #[inline(always)]
    fn mark(&self, span: &[u8; SPAN + 3]) -> [u8; SPAN] {
        let mut marks = [0; SPAN];
        for &[first, last] in &self.0 {
            for (at, mark) in marks.iter_mut().enumerate() {
                *mark |= u8::from((span[at] == first) & (span[at + 3] == last)).wrapping_neg();
            }
        }
        marks
    }
}
