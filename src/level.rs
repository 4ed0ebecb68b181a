//! How hard an encoder works.

use crate::parallel::Crew;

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

/// A level, and the means to work with.
#[derive(Clone, Copy)]
pub(crate) struct Effort<'a> {
    pub level: Level,
    pub crew: &'a Crew,
    /// Called with each count of input bytes dealt with.
    pub progress: &'a (dyn Fn(usize) + Sync),
}

impl<'a> Effort<'a> {
    pub fn new(level: Level, crew: &'a Crew) -> Self {
        Self { level, crew, progress: &|_| () }
    }
}
