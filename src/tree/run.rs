//! What a caller chooses, and the means that one run works with.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::report::Report;
use crate::files;
use crate::level::{EncodeContext, Level};
use crate::parallel::{self, ThreadBudget};

/// How to unpack and repack.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// How hard to compress what has changed.
    pub level: Level,
    /// When repacking, also write the files that have not changed.
    pub all: bool,
    /// Replace files that exist in the target.
    pub force: bool,
    /// Let a file expand past 1 GiB and past 256 times its size.
    pub no_limit: bool,
    /// How many threads may share the work; 0 counts as 1. The result does not depend on it.
    pub threads: usize,
}

impl Options {
    pub(super) fn threads(&self) -> ThreadBudget {
        ThreadBudget::of(self.threads)
    }
}

/// In bytes of the source.
pub(crate) enum Progress {
    ToDo(u64),
    Done(u64),
}

pub(crate) struct Run<'a> {
    pub(super) options: &'a Options,
    threads: &'a ThreadBudget,
    pub(super) progress: &'a (dyn Fn(Progress) + Sync),
}

impl<'a> Run<'a> {
    pub fn new(
        options: &'a Options,
        threads: &'a ThreadBudget,
        progress: &'a (dyn Fn(Progress) + Sync),
    ) -> Self {
        Self { options, threads, progress }
    }

    pub(super) fn context(&self) -> EncodeContext<'a> {
        EncodeContext::new(self.options.level, self.threads)
    }

    /// Runs `work` on each item on any thread, and adds what each reports to `report` in order.
    pub(super) fn each<I: Sync, T: Send>(
        &self,
        items: &[I],
        report: &mut Report,
        work: impl Fn(&I, &mut Report) -> T + Sync,
    ) -> Vec<T> {
        let results = parallel::map(self.threads, items, |item| {
            let mut own = Report::default();
            (work(item, &mut own), own)
        });
        results
            .into_iter()
            .map(|(result, own)| {
                report.append(own);
                result
            })
            .collect()
    }

    /// The account for a source file of `size` bytes.
    pub(super) fn account(&self, size: u64) -> Account<'a> {
        let limit = files::expansion_limit(size, self.options.no_limit);
        Account { limit, spent: 0.into(), unreported: size.into(), progress: self.progress }
    }
}

/// How far one source file has expanded, and how much of it is not yet counted as done.
pub(super) struct Account<'a> {
    pub limit: u64,
    spent: AtomicU64,
    unreported: AtomicU64,
    progress: &'a (dyn Fn(Progress) + Sync),
}

impl Account<'_> {
    pub fn spend(&self, bytes: u64) -> Result<(), String> {
        self.spent.fetch_add(bytes, Relaxed);
        self.check()
    }

    pub fn check(&self) -> Result<(), String> {
        if self.spent.load(Relaxed) > self.limit {
            Err(files::over_the_limit(self.limit))
        } else {
            Ok(())
        }
    }

    /// Counts `bytes` as done, up to the size of the file.
    pub fn advance(&self, bytes: u64) {
        let left =
            self.unreported.fetch_update(Relaxed, Relaxed, |left| Some(left.saturating_sub(bytes)));
        (self.progress)(Progress::Done(bytes.min(left.unwrap_or(0))));
    }
}

impl Drop for Account<'_> {
    fn drop(&mut self) {
        self.advance(u64::MAX);
    }
}
