//! How hard an encoder works.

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

/// A level, and the means that the command line adds to it.
#[derive(Clone, Copy)]
pub(crate) struct Effort<'a> {
    pub level: Level,
    pub threads: usize,
    /// Called with each count of input bytes dealt with.
    pub progress: &'a (dyn Fn(usize) + Sync),
}

impl From<Level> for Effort<'_> {
    fn from(level: Level) -> Self {
        Self { level, threads: 1, progress: &|_| () }
    }
}
