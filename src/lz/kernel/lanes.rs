//! The two vector operations that the decoders use, and the run-time choice of them.

/// Operations on 16 bytes at once. Holding a value proves that the processor has them.
pub(crate) trait Lanes: Copy {
    /// Whether `shuffle` is a single instruction.
    const SHUFFLES: bool;

    /// Byte `i` of the result is `bytes[picks[i]]`, or zero for a pick of 0x80.
    fn shuffle(self, bytes: [u8; 16], picks: [u8; 16]) -> [u8; 16];

    /// Bit `i` of the result says whether byte `i` is below 16.
    fn below_16(self, bytes: [u8; 16]) -> u32;
}

/// The twin that runs anywhere.
#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Lanes for Portable {
    const SHUFFLES: bool = false;

    #[inline(always)]
    fn shuffle(self, bytes: [u8; 16], picks: [u8; 16]) -> [u8; 16] {
        picks.map(|pick| bytes.get(usize::from(pick)).copied().unwrap_or(0))
    }

    #[inline(always)]
    fn below_16(self, bytes: [u8; 16]) -> u32 {
        bytes.iter().rev().fold(0, |bits, &byte| bits << 1 | u32::from(byte < 16))
    }
}

/// This target has no vector path.
#[cfg(not(target_arch = "x86_64"))]
pub(crate) fn with_vectors<T>(_: impl FnOnce(Portable) -> T) -> Option<T> {
    None
}

#[cfg(target_arch = "x86_64")]
pub(crate) use x86::with_vectors;

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    #[derive(Clone, Copy)]
    pub(crate) struct Avx2(());

    /// Runs `work` compiled for AVX2 and BMI2, or returns `None` on a processor without them.
    ///
    /// Only what is inlined gains, so `work` and what it calls are `#[inline(always)]`.
    #[inline]
    pub(crate) fn with_vectors<T>(work: impl FnOnce(Avx2) -> T) -> Option<T> {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn enabled<T>(work: impl FnOnce(Avx2) -> T) -> T {
            work(Avx2(()))
        }
        let supported = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        // SAFETY: every feature that `enabled` names was just detected.
        supported.then(|| unsafe { enabled(work) })
    }

    #[inline(always)]
    fn vector(bytes: [u8; 16]) -> __m128i {
        // SAFETY: both types are 16 bytes of plain data.
        unsafe { transmute(bytes) }
    }

    impl super::Lanes for Avx2 {
        const SHUFFLES: bool = true;

        #[inline(always)]
        fn shuffle(self, bytes: [u8; 16], picks: [u8; 16]) -> [u8; 16] {
            // SAFETY: `self` proves AVX2, which includes SSSE3; the result is plain data.
            unsafe { transmute(_mm_shuffle_epi8(vector(bytes), vector(picks))) }
        }

        #[inline(always)]
        fn below_16(self, bytes: [u8; 16]) -> u32 {
            // SAFETY: SSE2 is part of x86-64.
            unsafe {
                !_mm_movemask_epi8(_mm_adds_epu8(vector(bytes), _mm_set1_epi8(0x70))) as u32
                    & 0xFFFF
            }
        }
    }
}
