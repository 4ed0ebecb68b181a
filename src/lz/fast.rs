//! The fast loop: feeds the [kernel](super::kernel) up to 64 tokens at a time.
//!
//! It never reports an error. Near the end of the input or output, and at anything suspect, it
//! stops after the last whole step and leaves the rest to the careful loop.

use super::codec::{Input, Window};
use super::dialect::{Dialect, Layout};
use super::kernel::{self, INPUT_MARGIN, Lanes, Portable, Sources};
use super::sort::Batch;
use super::tokens::Areas;

pub(super) fn decode<D: Dialect>(areas: &mut Areas, input: &mut Input<'_>, out: &mut Window) {
    if input.rest.len() < INPUT_MARGIN || D::LAYOUT == Layout::Tagged {
        return;
    }
    let rest = &mut input.rest;
    let vectored = kernel::with_vectors(
        #[inline(always)]
        |lanes| run::<D, _>(lanes, areas, rest, out),
    );
    if vectored.is_none() {
        run::<D, _>(Portable, areas, rest, out);
    }
}

#[inline(always)]
fn run<D: Dialect, L: Lanes>(lanes: L, areas: &mut Areas, input: &mut &[u8], out: &mut Window) {
    if D::LAYOUT != Layout::Interleaved {
        split::<D>(lanes, areas, input, out);
    } else if L::SHUFFLES && std::env::var_os("ONE").is_none() {
        sorted::<D>(lanes, input, out);
    } else {
        groups::<D>(lanes, input, out);
    }
}

/// A split stream has its flags in a row already.
#[inline(always)]
fn split<D: Dialect>(lanes: impl Lanes, areas: &mut Areas, input: &mut &[u8], out: &mut Window) {
    while areas.flags_left >= 64 && out.bytes.len() < out.goal {
        let Some(&flags) = areas.bytes[areas.next_flags..].first_chunk() else { return };
        let matches = D::match_bits(u64::from_le_bytes(flags));
        let apart = D::LAYOUT == Layout::SplitFlagsAndWords;
        let words = apart.then(|| &areas.bytes[areas.next_word..]);
        let sources = Sources { bytes: input, words };
        let Some(used) = kernel::expand::<D>(lanes, matches, 64, sources, out) else { return };
        *input = &input[used..];
        areas.next_flags += 8;
        areas.flags_left -= 64;
        if apart {
            areas.next_word += 2 * matches.count_ones() as usize;
        }
    }
}

/// An interleaved stream, a group at a time. The end of each group is a mispredicted branch.
#[inline(always)]
fn groups<D: Dialect>(lanes: impl Lanes, input: &mut &[u8], out: &mut Window) {
    while out.bytes.len() < out.goal {
        let Some((&flags, bytes)) = input.split_first() else { return };
        let matches = D::match_bits(flags.into()) & 0xFF;
        let sources = Sources { bytes, words: None };
        let Some(used) = kernel::expand::<D>(lanes, matches, 8, sources, out) else { return };
        *input = &bytes[used..];
    }
}

/// An interleaved stream, first sorted into a split one to spare seven of eight such branches.
#[inline(always)]
fn sorted<D: Dialect>(lanes: impl Lanes, input: &mut &[u8], out: &mut Window) {
    let mut batch = Batch::new();
    loop {
        let steps = batch.sort::<D>(lanes, input);
        if steps == 0 {
            return;
        }
        let (mut bytes, mut words) = (&batch.bytes[..], &batch.words[..]);
        for &(flags, size) in &batch.steps[..steps] {
            if out.bytes.len() >= out.goal {
                return;
            }
            let matches = D::match_bits(flags);
            let sources = Sources { bytes, words: Some(words) };
            let Some(used) = kernel::expand::<D>(lanes, matches, 64, sources, out) else { return };
            bytes = &bytes[used..];
            words = &words[2 * matches.count_ones() as usize..];
            *input = &input[size..];
        }
    }
}
