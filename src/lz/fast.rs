//! The fast loop: feeds the [kernel] steps of 64 tokens.
//!
//! It never reports an error. Near the end of the input or output, and at anything suspect, it
//! stops after the last whole step and leaves the rest to the careful loop.

use super::codec::{Input, Window};
use super::dialect::{Dialect, Layout};
use super::gather::Batch;
use super::kernel::{self, Lanes, Portable, Sources, Vectors};
use super::tokens::Areas;

/// Less input than this cannot be worth setting up for.
const MIN_INPUT: usize = 128;

pub(super) fn decode<D: Dialect>(areas: &mut Areas, input: &mut Input<'_>, out: &mut Window) {
    if input.rest.len() >= MIN_INPUT {
        match Vectors::detect() {
            Some(lanes) => decode_with::<D>(lanes, areas, input, out),
            None => decode_with::<D>(Portable, areas, input, out),
        }
    }
}

fn decode_with<D: Dialect>(
    lanes: impl Lanes,
    areas: &mut Areas,
    input: &mut Input<'_>,
    out: &mut Window,
) {
    match D::LAYOUT {
        Layout::Tagged => {}
        Layout::Interleaved => interleaved::<D>(lanes, input, out),
        Layout::SplitFlags | Layout::SplitFlagsAndWords => {
            let flags = &areas.bytes[areas.next_flags..][..(areas.flags_left / 8) as usize];
            let words = &areas.bytes[areas.next_word..];
            let used = kernel::expand::<D>(lanes, Sources { flags, words, bytes: input.rest }, out);
            areas.next_flags += used.flags;
            areas.flags_left -= 8 * used.flags as u64;
            areas.next_word += used.words;
            input.take(used.bytes as u64);
        }
    }
}

fn interleaved<D: Dialect>(lanes: impl Lanes, input: &mut Input<'_>, out: &mut Window) {
    let mut batch = Batch::EMPTY;
    loop {
        let groups = lanes.enabled(
            #[inline(always)]
            || batch.gather::<D>(lanes, input.rest),
        );
        let sources = Sources { flags: &batch.flags[..groups], words: &[], bytes: &batch.tokens };
        let used = kernel::expand::<D>(lanes, sources, out);
        input.take((used.flags + used.bytes) as u64);
        if used.flags < batch.flags.len() {
            return;
        }
    }
}
