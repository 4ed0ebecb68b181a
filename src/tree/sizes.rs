//! The sizes that packing gives to the follow-ups.

use std::path::PathBuf;

use crate::format::Sizes;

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
