//! The one walk of a folder: in sorted order, each directory before what it holds, through no link.

use std::ffi::OsStr;
use std::path::Path;
use std::{fs, io};

use walkdir::WalkDir;

use super::Failed;
use crate::problem::Cause;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    File,
    Directory,
}

pub(crate) struct Entry(walkdir::DirEntry);

impl Entry {
    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Its path from the top of the walk.
    pub fn name(&self) -> &Path {
        self.0.relative_path()
    }

    /// The last component of that.
    pub fn file_name(&self) -> &OsStr {
        self.0.file_name()
    }

    /// How many directories below the top it lies in.
    pub fn depth(&self) -> usize {
        self.0.depth() - 1
    }

    /// An error for a link, a device or the like.
    pub fn kind(&self) -> Result<Kind, Cause> {
        match self.0.file_type() {
            kind if kind.is_file() => Ok(Kind::File),
            kind if kind.is_dir() => Ok(Kind::Directory),
            kind if kind.is_symlink() => Err(Cause::SymbolicLink),
            _ => Err(Cause::NotRegularFile),
        }
    }
}

/// Yields each entry, and a failure for each directory that cannot be read.
pub(crate) struct Walk<'a> {
    root: &'a Path,
    entries: walkdir::IntoIter,
}

impl<'a> Walk<'a> {
    /// Fails unless `root` is a directory that can be read.
    pub fn new(root: &'a Path) -> io::Result<Self> {
        fs::read_dir(root)?;
        let entries = WalkDir::new(root).min_depth(1).sort_by_file_name().into_iter();
        Ok(Self { root, entries })
    }

    /// Leaves out what `entry` holds. It has to be the one that was just yielded.
    pub fn skip_contents(&mut self, entry: &Entry) {
        if entry.kind() == Ok(Kind::Directory) {
            self.entries.skip_current_dir();
        }
    }

    fn failed(&self, error: walkdir::Error) -> Failed {
        let name = error.path().and_then(|path| path.strip_prefix(self.root).ok());
        let name = name.unwrap_or("".as_ref()).to_path_buf();
        // The only other error is a loop, which needs links to be followed.
        let error = error.into_io_error().unwrap_or(io::ErrorKind::Other.into());
        Failed { name, cause: error.into() }
    }
}

impl Iterator for Walk<'_> {
    type Item = Result<Entry, Failed>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.entries.next()?.map(Entry).map_err(|error| self.failed(error)))
    }
}
