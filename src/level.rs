//! How hard an encoder works.

use crate::named::from_name;
use crate::parallel::ThreadBudget;
use crate::reuse::Reusable;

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

from_name!(Level, "level");

impl Level {
    const ALL: [Self; 4] = [Self::Fast, Self::Default, Self::Best, Self::Original];

    /// `fast`, `default`, `best` or `original`.
    pub const fn name(self) -> &'static str {
        ["fast", "default", "best", "original"][self as usize]
    }

    /// Whether it keeps what it can of an old stream. The others promise certain bytes.
    pub(crate) fn keeps_old_stream(self) -> bool {
        matches!(self, Self::Fast | Self::Default)
    }
}

/// What an encoder works with, beside its input and its format's options.
#[derive(Clone, Copy)]
pub(crate) struct EncodeContext<'a> {
    pub level: Level,
    pub threads: &'a ThreadBudget,
    /// Called with each count of input bytes dealt with.
    pub progress: &'a (dyn Fn(usize) + Sync),
    /// The stream that the result replaces.
    pub old: Option<&'a Reusable<'a>>,
}

impl<'a> EncodeContext<'a> {
    pub fn new(level: Level, threads: &'a ThreadBudget) -> Self {
        Self { level, threads, progress: &|_| (), old: None }
    }
}
