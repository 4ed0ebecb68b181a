//! All that a layer is opened and packed with: the game around it, the limits, the threads and
//! the progress.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::follow_up::{self, FollowUp};
use super::options::Options;
use super::report::Report;
use super::survey::Game;
use crate::archive::Layers;
use crate::budget::ExpansionBudget;
use crate::level::EncodeContext;
use crate::parallel::{self, ThreadBudget};
use crate::problem::{Cause, Problem};

/// In bytes of the source.
pub(crate) enum Progress {
    Total(u64),
    Done(u64),
}

/// What a caller gives a run.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub options: &'a Options,
    pub threads: &'a ThreadBudget,
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

/// A run, and what it has learned of the game before it opens any file.
pub(super) struct Context<'a> {
    pub run: Run<'a>,
    pub game: Game,
    pub follow_ups: &'a [FollowUp],
}

impl<'a> Context<'a> {
    /// The first phase of every run on a game.
    pub fn survey(run: Run<'a>, source: &Path, report: &mut Report) -> Result<Self, Problem> {
        Ok(Self { run, game: Game::survey(source, report)?, follow_ups: follow_up::ALL })
    }

    /// For one archive whose members are not opened, so that nothing is known of their content.
    pub fn without_game(run: Run<'a>) -> Self {
        Self { run, game: Game::default(), follow_ups: &[] }
    }

    pub fn for_encoding(&self) -> EncodeContext<'a> {
        EncodeContext::new(self.run.options.level, self.run.threads)
    }

    /// Starts the work on one of the source's files, which has `size` bytes.
    pub fn for_file(&self, size: u64) -> FileContext<'_> {
        FileContext {
            shared: self,
            budget: ExpansionBudget::new(size, self.run.options.no_limit),
            unreported: size.into(),
        }
    }

    /// Runs `work` on each item on any thread, and adds what each reports to `report` in order.
    pub fn each<I: Sync, T: Send>(
        &self,
        items: &[I],
        report: &mut Report,
        work: impl Fn(&I, &mut Report) -> T + Sync,
    ) -> Vec<T> {
        let reported = |item: &I| Report::of(|own| work(item, own));
        report.append_each(parallel::map(self.run.threads, items, reported))
    }
}

/// The context of one of the source's files, and of every layer in it.
pub(super) struct FileContext<'a> {
    pub shared: &'a Context<'a>,
    pub budget: ExpansionBudget,
    /// How much of the file is not yet counted as done.
    unreported: AtomicU64,
}

impl FileContext<'_> {
    /// Opens the streams around one of the game's files or members, as far as they can be put back.
    pub fn open_original<'b>(&self, bytes: &'b [u8], depth: usize) -> Result<Layers<'b>, Cause> {
        self.budget.check()?;
        let layers = open_within(bytes, depth, &self.budget)?.reversible();
        self.budget.spend(layers.decoded_size())?;
        Ok(layers)
    }

    /// Opens the streams around a file of the tree, which the user may have packed already. It is
    /// an input of its own, with its own limit.
    pub fn open_edited<'b>(&self, bytes: &'b [u8]) -> Result<Layers<'b>, Cause> {
        let budget = ExpansionBudget::new(bytes.len() as u64, self.shared.run.options.no_limit);
        open_within(bytes, 0, &budget)
    }

    /// The `outcome` of the work on the file at `path`, unless that went over the limit.
    ///
    /// Which member met the limit first depends on timing, so the whole file takes the blame.
    pub fn conclude<T>(&self, path: &Path, outcome: Result<T, Problem>) -> Result<T, Problem> {
        self.budget.check().map_err(|cause| cause.at(path))?;
        outcome
    }

    /// Counts `bytes` as done, up to the size of the file.
    pub fn advance(&self, bytes: u64) {
        let less = |left: u64| Some(left.saturating_sub(bytes));
        let left = self.unreported.fetch_update(Relaxed, Relaxed, less).unwrap_or(0);
        (self.shared.run.progress)(Progress::Done(bytes.min(left)));
    }
}

fn open_within<'a>(
    bytes: &'a [u8],
    depth: usize,
    budget: &ExpansionBudget,
) -> Result<Layers<'a>, Cause> {
    Layers::open(bytes, depth, budget.limit()).map_err(|error| budget.cause_of(error))
}

impl Drop for FileContext<'_> {
    fn drop(&mut self) {
        self.advance(u64::MAX);
    }
}
