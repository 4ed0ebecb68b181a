//! Tells whether two names are one regular file, or one directory.

use std::fs::File;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::io;
use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum FileId {
    #[cfg(unix)]
    Inode { device: u64, inode: u64 },
    /// Where inodes do not tell: a hash of its whole path, in one spelling.
    Path(u64),
}

impl FileId {
    pub fn is_same(one: &Path, other: &Path) -> bool {
        Self::of_path(one).is_some_and(|id| Self::of_path(other) == Some(id))
    }

    fn of_spelling(path: impl Hash) -> Self {
        Self::Path(BuildHasherDefault::<DefaultHasher>::new().hash_one(path))
    }
}

#[cfg(unix)]
impl FileId {
    pub fn of_path(path: &Path) -> Option<Self> {
        Self::of(path, &path.metadata().ok()?)
    }

    pub fn of_file(file: &File) -> Option<Self> {
        use std::os::fd::AsRawFd;
        let link = format!("/dev/fd/{}", file.as_raw_fd());
        Self::of(link.as_ref(), &file.metadata().ok()?)
    }

    fn of(path: &Path, metadata: &std::fs::Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        if !metadata.is_file() && !metadata.is_dir() {
            return None;
        }
        Some(match super::spelling::if_inodes_mislead(path, metadata.dev()) {
            Some(spelling) => Self::of_spelling(spelling),
            None => Self::Inode { device: metadata.dev(), inode: metadata.ino() },
        })
    }
}

/// Only names can be compared here. That is enough, as an output replaces a name, not its bytes.
#[cfg(not(unix))]
impl FileId {
    pub fn of_path(path: &Path) -> Option<Self> {
        path.canonicalize().ok().map(Self::of_spelling)
    }

    pub fn of_file(_: &File) -> Option<Self> {
        None
    }
}

/// A test of whether a path is the file that standard output is redirected to, if it is to one.
#[cfg(unix)]
pub fn stdout_test() -> Option<impl Fn(&Path) -> bool> {
    let stdout = FileId::of_file(&as_file(io::stdout()).ok()?)?;
    Some(move |path: &Path| FileId::of_path(path) == Some(stdout))
}

/// A test of whether a path is the file that standard output is redirected to, if it is to one.
#[cfg(windows)]
pub fn stdout_test() -> Option<impl Fn(&Path) -> bool> {
    let stdout = same_file::Handle::from_file(as_file(io::stdout()).ok()?).ok()?;
    Some(move |path: &Path| same_file::Handle::from_path(path).is_ok_and(|file| file == stdout))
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
