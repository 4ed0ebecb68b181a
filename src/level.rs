//! How hard an encoder works.

use crate::parallel::ThreadBudget;

/// How hard an encoder works. Every level keeps the rules that a game's own decoder relies on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Level {
    /// The quickest, for edit-and-test loops.
    Fast,
    /// Quick, and in total no larger than what the games ship.
    #[default]
    Default,
    /// The smallest stream that the rules allow.
    Best,
    /// The bytes that the game's own compressor writes, its known faults included.
    Original,
}

/// What an encoder works with: its level, its threads, and whom to tell of its progress.
#[derive(Clone, Copy)]
pub(crate) struct EncodeContext<'a> {
    pub level: Level,
    pub threads: &'a ThreadBudget,
    /// Called with each count of input bytes dealt with.
    pub progress: &'a (dyn Fn(usize) + Sync),
}

impl<'a> EncodeContext<'a> {
    pub fn new(level: Level, threads: &'a ThreadBudget) -> Self {
        Self { level, threads, progress: &|_| () }
    }
}
