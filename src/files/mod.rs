//! Care with people's files: reading them cheaply, and writing so that each appears whole or not
//! at all.

mod bytes;
mod close;
mod data;
mod id;
pub(crate) mod litter;
mod names;
mod origin;
mod outputs;
#[cfg(unix)]
mod spelling;
mod stage;
mod temporary;
mod walk;

use std::path::{Path, PathBuf};

pub(crate) use bytes::{Bytes, Mapping};
pub(crate) use close::{close, close_with_time};
pub(crate) use data::{Data, Location, MAX_HELD, Spill, has_content};
pub(crate) use id::{FileId, as_file, stdout_test};
pub(crate) use names::{check_name, folded, folded_path, walk_order, with_slashes};
pub(crate) use origin::Origin;
pub(crate) use outputs::{Outputs, lies_within, refuse_link};
pub(crate) use stage::Stage;
pub(crate) use temporary::{ON_FIRST_USE, Temporary, remove_all_and};
pub(crate) use walk::{Kind, Walk};

use crate::problem::Cause;

/// One of a folder's entries that could not be read or written, while the others could.
pub(crate) struct Failed {
    /// Its path from the top of that folder.
    pub name: PathBuf,
    pub cause: Cause,
}

/// The directory that `path` is in.
pub(crate) fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(".".as_ref())
}
