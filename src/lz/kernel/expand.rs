//! Expands up to 64 tokens with fixed-width copies, inside margins that are checked once.
//!
//! Each pass of the loop takes a whole run of literals and the match after it, so no branch
//! depends on the kind of a token. Copies write past their end; the next one overwrites that.

use super::lanes::Lanes;
use crate::lz::codec::Window;
use crate::lz::dialect::{Dialect, MAX_LENGTH, Match};

/// The furthest that a copy reads or writes past the bytes it was asked for.
const OVERSHOOT: usize = 64;
/// The input that 64 tokens can touch.
pub(crate) const INPUT_MARGIN: usize = 64 * 3 + OVERSHOOT;
/// The output that 64 tokens can touch.
pub(crate) const OUTPUT_MARGIN: usize = 64 * MAX_LENGTH + OVERSHOOT;

pub(crate) struct Sources<'a> {
    /// Literals and length bytes, and the match words too unless they are apart.
    pub bytes: &'a [u8],
    pub words: Option<&'a [u8]>,
}

/// Appends `count` tokens to `out`; bit `i` of `matches` says whether token `i` is a match.
///
/// Returns how many of `sources.bytes` they took. Returns `None`, with `out` as it was, when a
/// margin is missing, a match starts outside the window or the declared size would be passed.
#[inline(always)]
pub(crate) fn expand<D: Dialect>(
    lanes: impl Lanes,
    mut matches: u64,
    count: usize,
    sources: Sources<'_>,
    out: &mut Window,
) -> Option<usize> {
    let fits = (1..=64).contains(&count)
        && matches >> (count - 1) <= 1
        && sources.bytes.len() >= count * 3 + OVERSHOOT
        && sources.words.is_none_or(|words| words.len() >= count * 2)
        && out.bytes.capacity() - out.bytes.len() >= count * D::MAX_LENGTH + OVERSHOOT;
    if !fits {
        return None;
    }
    let window = out.bytes.as_mut_ptr();
    let dropped = out.dropped as usize;
    let mut end = out.bytes.len();
    let mut byte = sources.bytes.as_ptr();
    let mut word = sources.words.unwrap_or_default().as_ptr();
    let mut token = 0;
    // SAFETY: there are `count` tokens, as `matches` has no higher bit. Each takes at most three
    // bytes and one word and adds at most `D::MAX_LENGTH` bytes, and no copy goes more than
    // `OVERSHOOT` further, so `fits` covers every access. Everything below `end` is initialised,
    // and each match is checked to start there.
    unsafe {
        while matches != 0 {
            let run = matches.trailing_zeros() as usize - token;
            matches &= matches - 1;
            token += run + 1;
            copy::<16>(byte, window.add(end));
            if run > 16 {
                copy::<48>(byte.add(16), window.add(end + 16));
            }
            byte = byte.add(run);
            end += run;

            let source = if sources.words.is_some() { &mut word } else { &mut byte };
            let packed = u16::from_be_bytes(source.cast::<[u8; 2]>().read());
            *source = source.add(2);
            let Match { distance, mut length } = D::unpack(packed, dropped.wrapping_add(end));
            if distance.wrapping_sub(1) >= end {
                return None;
            }
            let to = window.add(end);
            if D::has_length_byte(packed) {
                length = usize::from(byte.read()) + D::MAX_WORD_LENGTH + 1;
                byte = byte.add(1);
                copy_long(lanes, to, distance, length);
            } else if D::MAY_OVERLAP && distance < 32 && distance < length
                || !D::MAY_OVERLAP && distance < length
            {
                copy_long(lanes, to, distance, length);
            } else {
                let from = to.sub(distance);
                if D::MAX_WORD_LENGTH <= 18 {
                    let (head, tail) = (load::<16>(from), load::<2>(from.add(16)));
                    store(to, head);
                    store(to.add(16), tail);
                } else {
                    copy::<32>(from, to);
                    if length > 32 {
                        copy_long(lanes, to, distance, length);
                    }
                }
            }
            end += length;
        }
        if count <= 16 {
            copy::<16>(byte, window.add(end));
        } else {
            copy::<64>(byte, window.add(end));
        }
        end += count - token;
        if (end - out.bytes.len()) as u64 > out.missing() {
            return None;
        }
        out.bytes.set_len(end);
        Some(byte.offset_from_unsigned(sources.bytes.as_ptr()) + (count - token))
    }
}

type Block<const N: usize> = std::mem::MaybeUninit<[u8; N]>;

#[inline(always)]
unsafe fn load<const N: usize>(from: *const u8) -> Block<N> {
    // SAFETY: passed on to the caller.
    unsafe { from.cast::<Block<N>>().read() }
}

#[inline(always)]
unsafe fn store<const N: usize>(to: *mut u8, block: Block<N>) {
    // SAFETY: passed on to the caller.
    unsafe { to.cast::<Block<N>>().write(block) }
}

#[inline(always)]
unsafe fn copy<const N: usize>(from: *const u8, to: *mut u8) {
    // SAFETY: passed on to the caller.
    unsafe { store(to, load::<N>(from)) }
}

/// For each short distance, the shuffle that repeats that many bytes across 16.
static REPEATS: [[u8; 16]; 17] = {
    let mut table = [[0; 16]; 17];
    let mut index = 16;
    while index < 17 * 16 {
        table[index / 16][index % 16] = (index % 16 % (index / 16)) as u8;
        index += 1;
    }
    table
};
static STRIDES: [u8; 17] = [0, 16, 16, 15, 16, 15, 12, 14, 16, 9, 10, 11, 12, 13, 14, 15, 16];

#[inline(always)]
unsafe fn copy_long(lanes: impl Lanes, to: *mut u8, distance: usize, length: usize) {
    // SAFETY: passed on to the caller.
    unsafe {
        let from = to.sub(distance);
        let mut done = 0;
        if distance <= 16 {
            let pattern =
                Block::new(lanes.shuffle(load::<16>(from).assume_init(), REPEATS[distance]));
            let stride = usize::from(STRIDES[distance]);
            loop {
                store(to.add(done), pattern);
                store(to.add(done + stride), pattern);
                store(to.add(done + 2 * stride), pattern);
                store(to.add(done + 3 * stride), pattern);
                done += 4 * stride;
                if done >= length {
                    break;
                }
            }
        } else {
            loop {
                copy::<16>(from.add(done), to.add(done));
                copy::<16>(from.add(done + 16), to.add(done + 16));
                copy::<16>(from.add(done + 32), to.add(done + 32));
                copy::<16>(from.add(done + 48), to.add(done + 48));
                done += 64;
                if done >= length {
                    break;
                }
            }
        }
    }
}
