//! What a caller chooses.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::patterns::Patterns;
use crate::level::Level;
use crate::zstd::Dictionary;

/// How to unpack and repack.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// How hard to compress what has changed.
    pub level: Level,
    /// When repacking, also write the files that have not changed.
    pub all: bool,
    /// When repacking, leave a Wii U or Switch game's size table alone, and do not warn of it.
    pub no_size_table: bool,
    /// Replace files that exist in the target.
    pub force: bool,
    /// Let a file expand past 1 GiB and past 256 times its size.
    pub no_limit: bool,
    /// How many threads may share the work; 0 counts as 1. The result does not depend on it.
    pub threads: usize,
    /// When unpacking, take only the game's files that match or hold a match, each whole. When
    /// listing or reading, take only the matches. Empty for everything.
    pub only: Patterns,
    /// When unpacking, listing or reading, leave the files that match as they are stored.
    pub keep: Patterns,
    /// More zstd dictionaries. They outrank those in the first `Pack/ZsDic.pack.zs` from a file's
    /// folder upwards.
    pub dictionaries: Vec<Dictionary>,
    /// Another thread can set this to end the run. Nothing is then written, and the report has only
    /// [`Cause::Cancelled`](super::Cause::Cancelled). A stream that has been begun is finished first.
    pub cancel: Option<Arc<AtomicBool>>,
}
