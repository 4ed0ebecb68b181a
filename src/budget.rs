//! The limit on what one input may expand to.
//!
//! Members may share bytes and layers may nest, so a small file could otherwise fill a disk.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::error::Error;
use crate::problem::Cause;

/// Both are far above what any real game needs.
const LEAST_LIMIT: u64 = 1 << 30;
const MAX_RATIO: u64 = 256;

/// How far one input has expanded, and how far it may.
pub(crate) struct ExpansionBudget {
    limit: u64,
    spent: AtomicU64,
}

impl ExpansionBudget {
    /// For an input of `size` bytes.
    pub fn new(size: u64, is_unlimited: bool) -> Self {
        let limit = size.saturating_mul(MAX_RATIO).max(LEAST_LIMIT);
        Self { limit: if is_unlimited { u64::MAX } else { limit }, spent: 0.into() }
    }

    pub fn limit(&self) -> u64 {
        self.limit
    }

    pub fn spend(&self, bytes: u64) -> Result<(), Cause> {
        self.spent.fetch_add(bytes, Relaxed);
        self.check()
    }

    pub fn check(&self) -> Result<(), Cause> {
        if self.spent.load(Relaxed) > self.limit {
            return Err(Cause::OverLimit { limit: self.limit });
        }
        Ok(())
    }

    /// The cause of a failure to decode within [`Self::limit`]. Going over that uses up the budget.
    pub fn cause_of(&self, error: Error) -> Cause {
        if !error.is_over(self.limit) {
            return error.into();
        }
        self.spent.fetch_max(self.limit.saturating_add(1), Relaxed);
        Cause::OverLimit { limit: self.limit }
    }
}
