//! Care with people's files: reading them cheaply, and writing so that each appears whole or not
//! at all. Errors here are already in the words that the user will read.

mod bytes;
mod id;
mod names;
mod outputs;
mod stage;
mod temporary;

use std::io;
use std::path::Path;

pub(crate) use bytes::Bytes;
pub(crate) use id::{FileId, as_file};
pub(crate) use names::{check_name, folded};
pub(crate) use outputs::{Outputs, lies_within, refuse_link};
pub(crate) use stage::Stage;
pub(crate) use temporary::{ON_FIRST_USE, Temporary, remove_all_and};

/// The system's words for `error`, without its number.
pub(crate) fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().into()
}

pub(crate) fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {}", path.display(), describe(error))
}

/// The directory that `path` is in.
pub(crate) fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(".".as_ref())
}

/// The most that an input of `size` bytes may expand to, far above any real game's.
///
/// Members may share bytes and layers may nest, so a small file could otherwise fill a disk.
pub(crate) fn expansion_limit(size: u64, is_lifted: bool) -> u64 {
    if is_lifted { u64::MAX } else { size.saturating_mul(256).max(1 << 30) }
}

pub(crate) fn over_the_limit(limit: u64) -> String {
    format!(
        "it expands past the limit of {limit} bytes, 1 GiB or 256 times its size (--no-limit lifts that)"
    )
}
