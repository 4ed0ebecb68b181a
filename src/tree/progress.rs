//! How much of a run is done.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// In bytes of the source.
pub(crate) enum Progress {
    Total(u64),
    Done(u64),
}

/// A part of the total. It can be counted as done bit by bit, and the rest is when it is dropped.
pub(super) struct Share<'a> {
    left: AtomicU64,
    report: &'a (dyn Fn(Progress) + Sync),
}

impl<'a> Share<'a> {
    pub fn new(size: u64, report: &'a (dyn Fn(Progress) + Sync)) -> Self {
        Self { left: size.into(), report }
    }

    /// Makes a share of its own of `size` bytes, or of as many as are left.
    pub fn split_off(&self, size: u64) -> Self {
        let less = |left: u64| Some(left.saturating_sub(size));
        let left = self.left.fetch_update(Relaxed, Relaxed, less).unwrap_or(0);
        Self::new(size.min(left), self.report)
    }

    pub fn advance(&self, bytes: u64) {
        drop(self.split_off(bytes));
    }
}

impl Drop for Share<'_> {
    fn drop(&mut self) {
        let left = *self.left.get_mut();
        if left > 0 {
            (self.report)(Progress::Done(left));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    #[test]
    fn what_is_counted_adds_up_to_the_share_however_it_is_split() {
        let counts = Mutex::new(Vec::new());
        let report = |progress| {
            if let Progress::Done(bytes) = progress {
                counts.lock().unwrap().push(bytes);
            }
        };
        let whole = Share::new(100, &report);
        whole.split_off(30).advance(10);
        whole.split_off(5).advance(1000);
        drop(whole);
        assert_eq!(counts.into_inner().unwrap(), [10, 20, 5, 65]);
    }
}
