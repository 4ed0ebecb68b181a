//! The bytes being encoded, and the way to compare them.

use crate::lz::dialect::Match;
use crate::lz::kernel::{PREFIX, common_prefix};

/// What is being encoded.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub bytes: &'a [u8],
    /// The fill that matches may take to stand before `bytes`: one byte, repeated.
    pub before: &'a [u8],
}

impl<'a> From<&'a [u8]> for Source<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self { bytes, before: &[] }
    }
}

impl Source<'_> {
    /// Whether `found` gives the bytes at `position`, and touches their start if it lies in the fill.
    pub(super) fn has(&self, found: Match, position: usize) -> bool {
        let Some(wanted) = self.bytes.get(position..position + found.length) else { return false };
        let in_fill = found.distance.saturating_sub(position);
        let Some((filled, rest)) = wanted.split_at_checked(in_fill) else { return false };
        self.before.starts_with(filled)
            && self.bytes[position + in_fill - found.distance..].starts_with(rest)
    }

    /// Moves a match that lies wholly in the fill up to the start of the bytes.
    ///
    /// Final Fantasy VII writes fill all the way to the start, whatever the length says.
    #[inline(always)]
    pub(super) fn touching_start(found: Match, position: usize) -> Match {
        Match { distance: found.distance.min(position + found.length), ..found }
    }
}

/// How many bytes, up to `most`, are the same from `earlier` on as from `here` on.
#[inline(always)]
pub(super) fn common_length(bytes: &[u8], earlier: usize, here: usize, most: usize) -> usize {
    let mut length = 0;
    while let Some(ahead) = bytes.get(here + length..).and_then(<[u8]>::first_chunk) {
        let same = common_prefix(ahead, chunk_at(bytes, earlier + length));
        length += same;
        if same < PREFIX || length >= most {
            return most.min(length);
        }
    }
    let rest = bytes[earlier + length..].iter().zip(&bytes[here + length..]);
    most.min(length + rest.take_while(|(a, b)| a == b).count())
}

#[inline(always)]
pub(super) fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> &[u8; N] {
    bytes[at..at + N].first_chunk().expect("as many as were cut")
}
