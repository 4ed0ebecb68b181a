//! The rules for what an output may replace, and its last step into place.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io};

use super::id::FileId;
use super::temporary::changing;
use crate::parallel::lock;
use crate::problem::{Cause, Refusal};

/// The rules for one run's output files.
pub(crate) struct Outputs<'a> {
    pub force: bool,
    is_input: &'a (dyn Fn(&FileId) -> bool + Sync),
    /// The folders that were filled, and under `--force` the files too. Two names may be one
    /// file where case does not count.
    written: Mutex<HashSet<FileId>>,
}

impl<'a> Outputs<'a> {
    pub fn new(force: bool, is_input: &'a (dyn Fn(&FileId) -> bool + Sync)) -> Self {
        Self { force, is_input, written: Mutex::default() }
    }

    /// Refuses `path` if it exists and may not be replaced.
    pub fn check(&self, path: &Path) -> Result<(), Cause> {
        let Ok(entry) = path.symlink_metadata() else { return Ok(()) };
        // A folder may have been written as a whole.
        let was_written = || {
            path.ancestors().filter_map(FileId::of_path).any(|id| lock(&self.written).contains(&id))
        };
        let refusal = match FileId::of_path(path) {
            _ if entry.is_dir() => Refusal::IsDirectory,
            Some(id) if (self.is_input)(&id) => Refusal::IsInput,
            _ if !self.force => Refusal::Exists,
            _ if was_written() => Refusal::JustWritten,
            _ => return Ok(()),
        };
        Err(refusal.of(path))
    }

    /// Gives a finished file or folder the name `to`. Only with `replaces` may that exist.
    pub fn keep(&self, from: &Path, to: &Path, replaces: bool) -> io::Result<()> {
        let _changing = changing();
        if replaces { fs::rename(from, to) } else { rename_unless_taken(from, to) }?;
        if self.force {
            self.note_written(to);
        }
        Ok(())
    }

    /// Refuses a `folder` that the run has already filled, under another spelling.
    pub fn check_folder(&self, folder: &Path) -> Result<(), Cause> {
        match FileId::of_path(folder) {
            Some(id) if lock(&self.written).contains(&id) => Err(Refusal::JustWritten.of(folder)),
            _ => Ok(()),
        }
    }

    pub fn note_written(&self, path: &Path) {
        let id = FileId::of_path(path);
        lock(&self.written).extend(id);
    }
}

pub(super) fn rename_unless_taken(from: &Path, to: &Path) -> io::Result<()> {
    #[cfg(any(target_os = "linux", target_vendor = "apple"))]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        match renameat_with(CWD, from, CWD, to, RenameFlags::NOREPLACE) {
            // FAT and some network file systems have no such rename.
            Err(error) if error != rustix::io::Errno::EXIST => {}
            result => return Ok(result?),
        }
    }
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _alone = lock(&ONE_AT_A_TIME);
    match to.symlink_metadata() {
        Ok(_) => Err(io::ErrorKind::AlreadyExists.into()),
        Err(_) => fs::rename(from, to),
    }
}

pub(crate) fn refuse_link(path: &Path) -> Result<(), Cause> {
    if path.is_symlink() { Err(Refusal::SymbolicLink.of(path)) } else { Ok(()) }
}

/// Whether `path`, which need not exist yet, is `tree` or lies in it.
pub(crate) fn lies_within(path: &Path, tree: &Path) -> bool {
    let mut real = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or_default().components() {
        real.push(part);
        match real.canonicalize() {
            Ok(resolved) if real.has_root() => real = resolved,
            // The `..` cancels a directory that does not exist yet.
            _ if part == Component::ParentDir => {
                real.pop();
                real.pop();
            }
            _ => {}
        }
    }
    let tree = FileId::of_path(tree);
    tree.is_some() && real.ancestors().any(|above| FileId::of_path(above) == tree)
}
