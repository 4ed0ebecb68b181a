//! The limit on what one input may expand to.
//!
//! Members may share bytes and layers may nest, so a small file could otherwise fill a disk.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::error::{Error, Result};
use crate::problem::Cause;

/// Both are far above what any real game needs.
const LEAST_LIMIT: u64 = 1 << 30;
pub(crate) const MAX_RATIO: u64 = 256;

/// How many bytes the tools let an input of `size` bytes expand to: 1 GiB, or 256 times its size
/// if that is more.
pub fn expansion_limit(size: u64) -> u64 {
    size.saturating_mul(MAX_RATIO).max(LEAST_LIMIT)
}

/// How far one input has expanded, and how far it may.
pub(crate) struct ExpansionBudget {
    limit: u64,
    spent: AtomicU64,
    /// What was decoded and thrown away. It costs only time, but has the same limit.
    wasted: AtomicU64,
}

impl ExpansionBudget {
    /// For an input of `size` bytes.
    pub fn new(size: u64, is_unlimited: bool) -> Self {
        Self::with_limit(if is_unlimited { u64::MAX } else { expansion_limit(size) })
    }

    pub fn with_limit(limit: u64) -> Self {
        Self { limit, spent: 0.into(), wasted: 0.into() }
    }

    pub fn limit(&self) -> u64 {
        self.limit
    }

    /// How much more may be spent.
    pub fn room(&self) -> u64 {
        self.limit.saturating_sub(self.spent.load(Relaxed))
    }

    pub fn spend(&self, bytes: u64) -> Result<()> {
        self.spent.fetch_add(bytes, Relaxed);
        self.check()
    }

    pub fn waste(&self, bytes: u64) -> Result<()> {
        self.wasted.fetch_add(bytes, Relaxed);
        self.check()
    }

    /// Once this has failed, it always does.
    pub fn check(&self) -> Result<()> {
        if self.spent.load(Relaxed).max(self.wasted.load(Relaxed)) > self.limit {
            return Err(Error::decodes_past(self.limit));
        }
        Ok(())
    }

    /// The cause of a failure in work that had this budget.
    pub fn cause_of(&self, error: Error) -> Cause {
        if error.is_over(self.limit) {
            Cause::OverLimit { limit: self.limit }
        } else {
            error.into()
        }
    }

    /// As [`spend`](Self::spend), for work that is not decoding.
    pub fn charge(&self, bytes: u64) -> Result<(), Cause> {
        self.spend(bytes).map_err(|error| self.cause_of(error))
    }
}
