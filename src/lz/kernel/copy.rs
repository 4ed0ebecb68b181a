//! Fixed-width copies. They write past the end that was asked for; the next copy covers that.

use std::mem::MaybeUninit;

use super::lanes::Lanes;
use crate::lz::dialect::Dialect;

/// The furthest that a copy reads or writes past the bytes it was asked for.
pub(super) const OVERSHOOT: usize = 64;

/// For each distance up to 16, its largest multiple up to 16.
const STRIDES: [u8; 17] = [0, 16, 16, 15, 16, 15, 12, 14, 16, 9, 10, 11, 12, 13, 14, 15, 16];

/// Reads `N` bytes, which need not be initialised, and then writes them.
///
/// # Safety
/// `from` and `to` must each have `N` bytes in bounds.
#[inline(always)]
pub(super) unsafe fn block<const N: usize>(from: *const u8, to: *mut u8) {
    // SAFETY: the caller's promise. The type has alignment 1 and no invalid value.
    unsafe { to.cast::<MaybeUninit<[u8; N]>>().write(from.cast::<MaybeUninit<[u8; N]>>().read()) }
}

/// Copies a match in one go, if it is of the kind that is usual in this dialect.
///
/// # Safety
/// As for [`any_match`], except that `distance` may be 0.
#[inline(always)]
pub(super) unsafe fn short_match<D: Dialect>(
    lanes: impl Lanes,
    to: *mut u8,
    distance: usize,
    length: usize,
) -> bool {
    // SAFETY: the caller's promise; no way writes more than 32 bytes.
    unsafe {
        if D::MAX_LENGTH < 32 {
            // Anything longer may open a chain. Overlaps are common here, so they get no loop.
            if length > 16 || distance == 0 {
                return false;
            } else if length > distance {
                to.cast::<[u8; 16]>().write(lanes.repeat(to.sub(distance), distance));
            } else {
                block::<16>(to.sub(distance), to);
            }
        } else if length > distance.min(32) {
            return false;
        } else if D::MAX_WORD_LENGTH <= 18 {
            // The narrower a load, the less often it has to wait for a recent store.
            block::<18>(to.sub(distance), to);
        } else {
            block::<32>(to.sub(distance), to);
        }
    }
    true
}

/// Copies a match of any distance and length to `to`.
///
/// # Safety
/// `distance` is not 0, that many bytes before `to` are initialised, and `length + OVERSHOOT`
/// bytes from `to` are in bounds.
#[inline(always)]
pub(super) unsafe fn any_match(lanes: impl Lanes, to: *mut u8, distance: usize, length: usize) {
    // SAFETY: each round starts below `length` and writes at most 64 bytes. A block is no wider
    // than the distance, or than the whole match, so the bytes that count were there before it.
    unsafe {
        let (mut at, end) = (to, to.add(length));
        if distance <= 16 {
            // Reading back what was just written would stall, so the pattern stays in a register.
            let pattern = lanes.repeat(to.sub(distance), distance);
            let stride = usize::from(STRIDES[distance]);
            while at < end {
                for _ in 0..4 {
                    at.cast::<[u8; 16]>().write(pattern);
                    at = at.add(stride);
                }
            }
        } else if distance >= length.min(32) {
            while at < end {
                for _ in 0..2 {
                    block::<32>(at.sub(distance), at);
                    at = at.add(32);
                }
            }
        } else {
            while at < end {
                block::<16>(at.sub(distance), at);
                at = at.add(16);
            }
        }
    }
}
