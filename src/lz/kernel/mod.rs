//! The copy kernels: with the file mapping, the only unsafe code. What they export is safe.
#![allow(unsafe_code)]

mod compare;
mod copy;
mod expand;
mod lanes;
mod step;

pub(crate) use compare::{PREFIX, common_prefix};
pub(crate) use expand::{Expander, INPUT_MARGIN, Step, padded};
#[cfg(test)]
pub(crate) use lanes::PORTABLE_ONLY;
pub(crate) use lanes::{Lanes, Portable, Vectors, accelerated};
