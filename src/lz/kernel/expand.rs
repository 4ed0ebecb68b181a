//! Expands tokens in steps of 64, inside margins that are checked once a step.
//!
//! Each pass of the loop takes a whole run of literals and the match after it, so no branch
//! depends on the kind of a token.

use super::copy::{self, OVERSHOOT};
use super::lanes::Lanes;
use crate::lz::codec::Window;
use crate::lz::dialect::{Dialect, Layout, MAX_DISTANCE, MAX_LENGTH, Match};

/// The data bytes that a step can touch.
pub(crate) const INPUT_MARGIN: usize = 64 * 3 + OVERSHOOT;
/// The output that a step can touch.
pub(crate) const OUTPUT_MARGIN: usize = 64 * MAX_LENGTH + OVERSHOOT;

/// The rows of a split stream, or a count of bytes for each.
pub(crate) struct Sources<T> {
    pub flags: T,
    /// The match words, in the layout that keeps them apart.
    pub words: T,
    pub bytes: T,
}

/// Appends whole steps to `out`, and returns how much of each source they took.
///
/// It stops at the goal, and before a step that lacks a margin, has a match that starts outside
/// the window, or would pass the declared size.
pub(crate) fn expand<D: Dialect>(
    lanes: impl Lanes,
    sources: Sources<&[u8]>,
    out: &mut Window,
) -> Sources<usize> {
    const { assert!(D::MAX_LENGTH <= MAX_LENGTH) };
    lanes.enabled(
        #[inline(always)]
        || steps::<D>(lanes, sources, out),
    )
}

#[inline(always)]
fn steps<D: Dialect>(lanes: impl Lanes, from: Sources<&[u8]>, out: &mut Window) -> Sources<usize> {
    let mut used = Sources { flags: 0, words: 0, bytes: 0 };
    let (window, mut end) = (out.bytes.as_mut_ptr(), out.bytes.len());
    let last_end = (end as u64).saturating_add(out.missing());
    let pause = out.goal.min(out.bytes.capacity().saturating_sub(64 * D::MAX_LENGTH + OVERSHOOT));
    let origin = (out.dropped as usize).wrapping_sub(window.addr());
    for &flags in from.flags.as_chunks().0 {
        let matches = D::match_bits(u64::from_le_bytes(flags));
        let apart = D::LAYOUT == Layout::SplitFlagsAndWords;
        let words = used.words + if apart { 2 * matches.count_ones() as usize } else { 0 };
        if end >= pause || used.bytes + INPUT_MARGIN > from.bytes.len() || words > from.words.len()
        {
            break;
        }
        // SAFETY: the three margins were just checked, and the window is initialised up to `end`.
        let (new_end, bytes) = unsafe {
            let (byte, word) = (from.bytes.as_ptr(), from.words.as_ptr());
            let mut at = Cursor {
                byte: byte.add(used.bytes),
                word: word.add(used.words),
                to: window.add(end),
            };
            let is_sound = match end < MAX_DISTANCE {
                true => at.step::<D, true>(lanes, matches, window, origin),
                false => at.step::<D, false>(lanes, matches, window, origin),
            };
            if !is_sound {
                break;
            }
            (at.to.offset_from_unsigned(window), at.byte.offset_from_unsigned(byte))
        };
        if new_end as u64 > last_end {
            break;
        }
        (end, used) = (new_end, Sources { flags: used.flags + 8, words, bytes });
    }
    // SAFETY: every whole step initialised the bytes that it added, within the capacity.
    unsafe { out.bytes.set_len(end) };
    used
}

struct Cursor {
    byte: *const u8,
    word: *const u8,
    to: *mut u8,
}

impl Cursor {
    /// Expands 64 tokens, of which `matches` has a bit for each match. False at a bad distance.
    ///
    /// `origin`, added to an address in the window, gives its position in the output.
    ///
    /// # Safety
    /// `byte` has `INPUT_MARGIN` bytes, `word` has a word for each match if they are apart, `to`
    /// has room for 64 longest matches and `OVERSHOOT`, and `window..to` is initialised.
    #[inline(always)]
    unsafe fn step<D: Dialect, const NEAR_START: bool>(
        &mut self,
        lanes: impl Lanes,
        mut matches: u64,
        window: *mut u8,
        origin: usize,
    ) -> bool {
        let last_literals = matches.leading_zeros() as usize;
        let unpack = |word: u16, to: *mut u8| D::unpack(word, origin.wrapping_add(to.addr()));
        // SAFETY: a token takes at most three bytes and one word and adds at most
        // `D::MAX_LENGTH`, and no copy goes more than `OVERSHOOT` further. Each match is checked
        // to start in `window..to`, all of which the tokens before it have written.
        unsafe {
            while matches != 0 {
                let run = matches.trailing_zeros() as usize;
                matches = matches >> run >> 1;
                copy::block::<16>(self.byte, self.to);
                if run > 16 {
                    copy::block::<48>(self.byte.add(16), self.to.add(16));
                }
                (self.byte, self.to) = (self.byte.add(run), self.to.add(run));

                let apart = D::LAYOUT == Layout::SplitFlagsAndWords;
                let source = if apart { &mut self.word } else { &mut self.byte };
                let word = read_word(*source);
                *source = source.add(2);
                let Match { distance, mut length } = unpack(word, self.to);
                // Past the start, the compiler sees that no distance is too far, and drops this.
                let reach =
                    if NEAR_START { self.to.offset_from_unsigned(window) } else { MAX_DISTANCE };
                if distance > reach {
                    return false;
                }
                if D::has_length_byte(word) {
                    length = usize::from(self.byte.read()) + D::MAX_WORD_LENGTH + 1;
                    self.byte = self.byte.add(1);
                } else if copy::short_match::<D>(lanes, self.to, distance, length) {
                    self.to = self.to.add(length);
                    continue;
                }
                if distance == 0 {
                    return false;
                }
                // Where matches are short, a long run is a chain of them, each of which would
                // stall on the stores of the last. They are copied as one.
                while D::MAX_LENGTH < 32 && !apart && matches & 1 == 1 {
                    let next = unpack(read_word(self.byte), self.to.add(length));
                    if next.distance != distance {
                        break;
                    }
                    (matches, self.byte) = (matches >> 1, self.byte.add(2));
                    length += next.length;
                }
                copy::any_match(lanes, self.to, distance, length);
                self.to = self.to.add(length);
            }
            copy::block::<64>(self.byte, self.to);
            (self.byte, self.to) = (self.byte.add(last_literals), self.to.add(last_literals));
        }
        true
    }
}

/// # Safety
/// `at` has two bytes.
#[inline(always)]
unsafe fn read_word(at: *const u8) -> u16 {
    // SAFETY: the caller's promise.
    u16::from_be_bytes(unsafe { at.cast::<[u8; 2]>().read() })
}
