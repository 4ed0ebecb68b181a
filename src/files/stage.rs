//! Writes many files in a temporary folder, and then moves them into place together.
//!
//! That spares each file a name of its own and a rename, and nothing is written through a link,
//! since the folder holds only what was put there.

use std::fs::{self, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::outputs::{Outputs, refuse_link};
use super::temporary::{Temporary, changing, create, remove};
use super::{cannot_write, directory_of};

pub(crate) struct Stage {
    folder: Temporary,
    target: PathBuf,
}

impl Stage {
    /// For files that belong under `target`.
    pub fn new(target: &Path) -> Result<Self, String> {
        // Beside a new target, all of it takes one rename. In an old one, it is on the same disk.
        let is_new = target.file_name().is_some() && !target.exists();
        let directory = if is_new { directory_of(target) } else { target };
        let folder = fs::create_dir_all(directory).and_then(|()| Temporary::folder(directory));
        Ok(Self {
            folder: folder.map_err(|error| cannot_write(target, &error))?,
            target: target.into(),
        })
    }

    /// Where other temporary files can go, to be [adopted](Self::adopt).
    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    fn outcome(&self, name: &Path, result: io::Result<()>) -> Result<(), String> {
        result.map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => {
                format!("refused: {} is taken by another member", self.target.join(name).display())
            }
            _ => cannot_write(&self.target.join(name), &error),
        })
    }

    /// Makes a directory, and any above it.
    pub fn directory(&self, name: &Path) -> Result<(), String> {
        let _changing = changing();
        self.outcome(name, fs::create_dir_all(self.path().join(name)))
    }

    /// Writes a file that takes after `input`, into a directory that has been made.
    pub fn file(&self, name: &Path, bytes: &[u8], input: Option<&Metadata>) -> Result<(), String> {
        self.write(name, bytes, input, input)
    }

    /// The same for a file that is newer than `input`, and so does not take its time.
    pub fn edited_file(&self, name: &Path, bytes: &[u8], input: &Metadata) -> Result<(), String> {
        self.write(name, bytes, Some(input), None)
    }

    fn write(
        &self,
        name: &Path,
        bytes: &[u8],
        input: Option<&Metadata>,
        time: Option<&Metadata>,
    ) -> Result<(), String> {
        let path = self.path().join(name);
        let created = {
            let _changing = changing();
            create(&path, input)
        };
        let written = created.and_then(|mut file| {
            let written = file.write_all(bytes);
            Outputs::close(file, time);
            written.inspect_err(|_| remove(&path))
        });
        self.outcome(name, written)
    }

    pub fn adopt(&self, name: &Path, file: &Temporary) -> Result<(), String> {
        let _changing = changing();
        self.outcome(name, fs::rename(file.path(), self.path().join(name)))
    }

    pub fn discard(&self, name: &Path) {
        remove(&self.path().join(name));
    }

    /// Whether names that differ only in case are one name here.
    pub fn ignores_case(&self) -> bool {
        let name = self.path().file_name().unwrap_or_default().to_ascii_uppercase();
        self.path().with_file_name(name).exists()
    }

    /// Moves everything into place, and returns the names that could not be, each with the reason.
    pub fn commit(self, outputs: &Outputs<'_>) -> Vec<(PathBuf, String)> {
        let mut refused = Vec::new();
        if self.target.is_dir() || outputs.keep(self.path(), &self.target, false).is_err() {
            self.merge("".as_ref(), outputs, &mut refused);
        }
        refused
    }

    fn merge(&self, directory: &Path, outputs: &Outputs<'_>, refused: &mut Vec<(PathBuf, String)>) {
        let entries = fs::read_dir(self.path().join(directory))
            .and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let mut entries = entries.unwrap_or_else(|error| {
            refused.push((directory.into(), cannot_write(&self.target.join(directory), &error)));
            Vec::new()
        });
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            let name = directory.join(entry.file_name());
            let (from, to) = (entry.path(), self.target.join(&name));
            let Err(error) = outputs.keep(&from, &to, false) else { continue };
            let is_directory = entry.file_type().is_ok_and(|kind| kind.is_dir());
            let moved = refuse_link(&to).and_then(|()| match to.symlink_metadata() {
                Ok(old) if old.is_dir() && is_directory => {
                    self.merge(&name, outputs, refused);
                    Ok(())
                }
                Ok(_) if is_directory => Err(format!("output {} is not a directory", to.display())),
                // An archive must not pick a device to write into, any more than a link.
                Ok(old) if !old.is_file() && !old.is_dir() => {
                    Err(format!("refused: {} is not a regular file", to.display()))
                }
                Ok(_) => outputs.check(&to).and_then(|()| {
                    outputs.keep(&from, &to, true).map_err(|error| cannot_write(&to, &error))
                }),
                Err(_) => Err(cannot_write(&to, &error)),
            });
            refused.extend(moved.err().map(|reason| (name, reason)));
        }
    }
}
