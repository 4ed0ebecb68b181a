//! Tells whether two names are one regular file, or one directory.

use std::fs::File;
use std::io;
use std::path::Path;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileId(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] std::path::PathBuf);

impl FileId {
    pub fn is_same(one: &Path, other: &Path) -> bool {
        Self::of_path(one).is_some_and(|id| Self::of_path(other) == Some(id))
    }
}

#[cfg(unix)]
impl FileId {
    pub fn of_path(path: &Path) -> Option<Self> {
        path.metadata().ok().and_then(Self::of_metadata)
    }

    pub fn of_file(file: &File) -> Option<Self> {
        file.metadata().ok().and_then(Self::of_metadata)
    }

    fn of_metadata(metadata: std::fs::Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        (metadata.is_file() || metadata.is_dir()).then(|| Self((metadata.dev(), metadata.ino())))
    }
}

/// Only names can be compared here. That is enough, as an output replaces a name, not its bytes.
#[cfg(not(unix))]
impl FileId {
    pub fn of_path(path: &Path) -> Option<Self> {
        path.canonicalize().ok().map(Self)
    }

    pub fn of_file(_: &File) -> Option<Self> {
        None
    }
}

/// A standard stream as a file, which has no buffer and can be examined and mapped.
#[cfg(unix)]
pub fn as_file(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

/// A standard stream as a file, which has no buffer and can be examined and mapped.
#[cfg(windows)]
pub fn as_file(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}
