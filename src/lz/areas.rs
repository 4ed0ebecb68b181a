use std::borrow::Cow;

use super::dialect::Layout;
use crate::stream::{Trailer, Window};

/// Every split format has so long a header before its areas.
const HEADER_SIZE: usize = 16;

/// What a split stream puts before its data bytes. Empty for the other layouts.
#[derive(Default)]
pub(crate) struct Areas<'a> {
    /// The flags, then the match words if they too are kept apart.
    pub bytes: Cow<'a, [u8]>,
    /// Where in `bytes` the next flag byte is.
    pub next_flags: usize,
    /// Where in `bytes` the next match word is.
    pub next_word: usize,
    /// How many flags are left, beyond those already fetched.
    pub flags_left: u64,
}

impl Areas<'_> {
    /// Where in the stream the next flag byte and the next match word are.
    pub(super) fn offsets(&self) -> [usize; 2] {
        [HEADER_SIZE + self.next_flags, HEADER_SIZE + self.next_word]
    }

    /// Warns if the finished stream had no use for much of this, as under a misread header.
    pub(super) fn report_unused(&self, layout: Layout, out: &mut Window) {
        let used = if layout == Layout::SplitFlags { self.next_flags } else { self.next_word };
        out.report_skipped(&Trailer::of(&self.bytes[used..]), (HEADER_SIZE + used) as u64);
    }
}
