//! The copy kernels: with the file mapping, the only unsafe code. What they export is safe.
#![allow(unsafe_code)]

mod copy;
mod expand;
mod lanes;

pub(crate) use expand::{INPUT_MARGIN, OUTPUT_MARGIN, Sources, expand};
#[cfg(test)]
pub(crate) use lanes::PORTABLE_ONLY;
pub(crate) use lanes::{Lanes, Portable, Vectors};
