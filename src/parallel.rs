//! Work spread over threads, with its results taken in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

/// How many finished results may wait behind a slow one.
const LOOKAHEAD: usize = 512;

/// Locks a mutex. Another thread's panic is reported when it is joined, not here.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// How many results have been taken, for threads that wait on it.
#[derive(Default)]
struct Progress {
    taken: AtomicUsize,
    gate: Mutex<()>,
    advanced: Condvar,
}

impl Progress {
    fn advance_to(&self, taken: usize) {
        self.taken.fetch_max(taken, Ordering::Release);
        drop(lock(&self.gate));
        self.advanced.notify_all();
    }

    fn has_reached(&self, taken: usize) -> bool {
        self.taken.load(Ordering::Acquire) >= taken
    }

    fn wait_for(&self, taken: usize) {
        drop(self.advanced.wait_while(lock(&self.gate), |()| !self.has_reached(taken)));
    }
}

/// An item's place in the order.
pub(crate) struct Turn<'a> {
    index: usize,
    progress: &'a Progress,
}

impl Turn<'_> {
    /// Whether every earlier result has been taken.
    pub fn has_come(&self) -> bool {
        self.progress.has_reached(self.index)
    }

    pub fn wait(&self) {
        self.progress.wait_for(self.index);
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        // Nobody may be left waiting for a result that will never come.
        if thread::panicking() {
            self.progress.advance_to(usize::MAX);
        }
    }
}

/// Runs `work` on each item on up to `threads` threads, and `take` on each result in order.
///
/// The caller is one of the threads, and whichever completes the oldest result takes it.
pub(crate) fn map_in_order<I: Send, T: Send>(
    threads: usize,
    items: impl ExactSizeIterator<Item = I> + Send,
    work: impl Fn(I, &Turn<'_>) -> T + Sync,
    take: impl FnMut(T) + Send,
) {
    let helpers = threads.min(items.len()).saturating_sub(1);
    let items = Mutex::new(items.enumerate());
    let (waiting, take) = (Mutex::new(BTreeMap::new()), Mutex::new(take));
    let progress = Progress::default();
    let worker = || loop {
        let Some((index, item)) = lock(&items).next() else { return };
        progress.wait_for(index.saturating_sub(LOOKAHEAD));
        let turn = Turn { index, progress: &progress };
        let result = work(item, &turn);
        lock(&waiting).insert(index, result);
        // The count advances only after `take`, so one thread at a time finds its result here.
        let oldest = || {
            let (mut waiting, next) = (lock(&waiting), progress.taken.load(Ordering::Acquire));
            Some((next, waiting.remove(&next)?))
        };
        while let Some((index, result)) = oldest() {
            lock(&take)(result);
            progress.advance_to(index + 1);
        }
    };
    thread::scope(|scope| {
        for _ in 0..helpers {
            // Where no thread can be had, the others do its share.
            drop(thread::Builder::new().spawn_scoped(scope, worker));
        }
        worker();
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_are_taken_in_order_even_when_items_wait_for_their_turn() {
        let mut taken = Vec::new();
        let work = |item: usize, turn: &Turn<'_>| {
            if item.is_multiple_of(7) {
                turn.wait();
                assert!(turn.has_come());
            }
            item
        };
        map_in_order(4, 0..3000, work, |item| taken.push(item));
        assert_eq!(taken, (0..3000).collect::<Vec<_>>());
    }
}
