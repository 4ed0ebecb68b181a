//! Places from which an LZ stream's tokens can be read, without starting at its first.

use std::any::TypeId;

/// The start of a group of eight tokens. The offsets count from the start of the stream.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    /// How much output comes before it.
    pub position: usize,
    /// The offsets of its flags, its match words and its other bytes. Only the last is in use,
    /// unless the layout keeps the others apart.
    pub offsets: [usize; 3],
}

/// The checkpoints that a decoder has passed. Only LZ decoders record any.
#[derive(Clone, Default)]
pub(crate) struct Checkpoints {
    dialect: Option<TypeId>,
    passed: Vec<Checkpoint>,
}

impl Checkpoints {
    /// How much output lies between two. Each costs the decoder's fast loop a pause.
    pub const INTERVAL: usize = 32 << 10;

    /// Adds the next one, in a stream of this `dialect`.
    pub fn record(&mut self, dialect: TypeId, checkpoint: Checkpoint) {
        self.dialect = Some(dialect);
        let is_due = |last: &Checkpoint| checkpoint.position >= last.position + Self::INTERVAL;
        if self.passed.last().is_none_or(is_due) {
            self.passed.push(checkpoint);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.passed.is_empty()
    }

    pub fn are_of<D: 'static>(&self) -> bool {
        self.dialect == Some(TypeId::of::<D>())
    }

    /// The last one that is not after `position`. There has to be some.
    pub fn before(&self, position: usize) -> Checkpoint {
        self.passed[self.passed.partition_point(|one| one.position <= position) - 1]
    }
}
