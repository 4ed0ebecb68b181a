//! Compares two places at once, without a branch. It needs no more than every processor of its
//! kind has, so there is nothing to choose at run time.

/// The bytes that one comparison covers.
pub(crate) const PREFIX: usize = 16;

/// How many bytes the two start with alike.
#[inline(always)]
pub(crate) fn common_prefix(one: &[u8; PREFIX], other: &[u8; PREFIX]) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: SSE2 is enabled, and each load is as long as its array.
    unsafe {
        use std::arch::x86_64::*;
        let [one, other] = [one, other].map(|bytes| _mm_loadu_si128(bytes.as_ptr().cast()));
        (_mm_movemask_epi8(_mm_cmpeq_epi8(one, other)) + 1).trailing_zeros() as usize
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    portable(one, other)
}

#[cfg_attr(target_arch = "x86_64", allow(dead_code))]
#[inline(always)]
fn portable(one: &[u8; PREFIX], other: &[u8; PREFIX]) -> usize {
    (u128::from_le_bytes(*one) ^ u128::from_le_bytes(*other)).trailing_zeros() as usize / 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_twins_find_the_first_difference() {
        for first in 0..=PREFIX {
            let other =
                std::array::from_fn(|at| u8::from(at == first || at == first + 3) << (at % 8));
            assert_eq!(
                [common_prefix(&[0; PREFIX], &other), portable(&[0; PREFIX], &other)],
                [first; 2]
            );
        }
    }
}
