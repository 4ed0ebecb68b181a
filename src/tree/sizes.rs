//! The sizes that packing gives to the follow-ups.

use std::path::PathBuf;

use crate::archive::Layers;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Sizes {
    /// As it lies in the game or in its archive.
    pub stored: u64,
    /// Inside all of its streams.
    pub decoded: u64,
}

impl Sizes {
    pub fn of(layers: &Layers<'_>) -> Self {
        Self { stored: layers.file().len() as u64, decoded: layers.content().len() as u64 }
    }

    /// For plain content, and for a file that is not worth opening because no table needs its sizes.
    pub fn unopened(size: u64) -> Self {
        Self { stored: size, decoded: size }
    }
}

/// A file or member whose bytes have changed, whether or not their number has.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct SizeChange {
    /// Its path from the top of the tree.
    pub name: PathBuf,
    /// `None` if it was added.
    pub old: Option<Sizes>,
    /// `None` if it was removed.
    pub new: Option<Sizes>,
}
