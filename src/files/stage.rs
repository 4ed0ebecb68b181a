//! Writes many files in a temporary folder, and then moves them into place together.
//!
//! That spares each file a name of its own and a rename, and nothing is written through a link,
//! since the folder holds only what was put there.

use std::collections::HashSet;
use std::fs::{self, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::close::close_with_time;
use super::origin::Origin;
use super::outputs::{Outputs, refuse_link, rename_unless_taken};
use super::temporary::{Temporary, changing, create, remove};
use super::{Failed, directory_of};
use crate::parallel::lock;
use crate::problem::{Cause, Refusal};

pub(crate) struct Stage {
    folder: Temporary,
    target: PathBuf,
    /// The target's files that a directory may replace.
    giving_way: Mutex<HashSet<PathBuf>>,
}

impl Stage {
    /// For files that belong under `target`.
    pub fn new(target: &Path) -> Result<Self, Cause> {
        // Beside a new target, all of it takes one rename. In an old one, it is on the same disk.
        let is_new = target.file_name().is_some() && !target.exists();
        let directory = if is_new { directory_of(target) } else { target };
        let folder = fs::create_dir_all(directory).and_then(|()| Temporary::folder(directory));
        Ok(Self {
            folder: folder.map_err(|error| Cause::writing(target, error))?,
            target: target.into(),
            giving_way: Mutex::default(),
        })
    }

    /// Where other temporary files can go, to be [adopted](Self::adopt).
    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Blames the file that `name` will become, since the user never sees the temporary folder.
    fn cause(&self, name: &Path, error: io::Error) -> Cause {
        let output = self.target.join(name);
        match error.kind() {
            io::ErrorKind::AlreadyExists => Refusal::TakenByMember.of(&output),
            _ => Cause::writing(&output, error),
        }
    }

    /// Makes a directory, and any above it.
    pub fn directory(&self, name: &Path) -> Result<(), Cause> {
        let _changing = changing();
        fs::create_dir_all(self.path().join(name)).map_err(|error| self.cause(name, error))
    }

    /// Makes a directory that nothing else may share, in one that has been made.
    pub fn new_directory(&self, name: &Path) -> Result<(), Cause> {
        let _changing = changing();
        fs::create_dir(self.path().join(name)).map_err(|error| self.cause(name, error))
    }

    /// Writes a file that takes after its `origin`, into a directory that has been made.
    pub fn file(&self, name: &Path, bytes: &[u8], origin: Origin<'_>) -> Result<(), Cause> {
        self.write(name, bytes, origin, origin.metadata)
    }

    /// The same for a file that is newer than its `origin`, and so does not take its time.
    pub fn edited_file(&self, name: &Path, bytes: &[u8], origin: Origin<'_>) -> Result<(), Cause> {
        self.write(name, bytes, origin, None)
    }

    fn write(
        &self,
        name: &Path,
        bytes: &[u8],
        origin: Origin<'_>,
        time: Option<&Metadata>,
    ) -> Result<(), Cause> {
        let path = self.path().join(name);
        let created = {
            let _changing = changing();
            create(&path, origin.metadata)
        };
        let written = created.and_then(|file| {
            let written = origin.writer(&file).write_all(bytes);
            let written = written.and(close_with_time(file, time));
            written.inspect_err(|_| remove(&path))
        });
        written.map_err(|error| self.cause(name, error))
    }

    pub fn adopt(&self, name: &Path, file: &Temporary) -> Result<(), Cause> {
        let _changing = changing();
        rename_unless_taken(file.path(), &self.path().join(name))
            .map_err(|error| self.cause(name, error))
    }

    /// Lets a directory replace the target's file `name`, as another file could.
    pub fn give_way(&self, name: &Path) {
        lock(&self.giving_way).insert(name.into());
    }

    pub fn discard(&self, name: &Path) {
        remove(&self.path().join(name));
    }

    /// Whether names that differ only in case are one name here.
    pub fn ignores_case(&self) -> bool {
        let name = self.path().file_name().unwrap_or_default().to_ascii_uppercase();
        self.path().with_file_name(name).exists()
    }

    /// Moves everything into place, and returns what could not be moved.
    pub fn commit(self, outputs: &Outputs<'_>) -> Vec<Failed> {
        let mut failures = Vec::new();
        if self.target.is_dir() || outputs.keep(self.path(), &self.target, false).is_err() {
            self.merge("".as_ref(), outputs, &mut failures);
        }
        failures
    }

    /// Moves a directory's entries into one that exists. What is new there moves as a whole.
    fn merge(&self, directory: &Path, outputs: &Outputs<'_>, failures: &mut Vec<Failed>) {
        let entries = fs::read_dir(self.path().join(directory))
            .and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let mut entries = match entries {
            Ok(entries) => entries,
            Err(error) => {
                let cause = Cause::writing(&self.target.join(directory), error);
                return failures.push(Failed { name: directory.into(), cause });
            }
        };
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            let name = directory.join(entry.file_name());
            match self.move_entry(&entry, &name, outputs) {
                Ok(Moved::Whole) => {}
                Ok(Moved::NeedsMerging) => self.merge(&name, outputs, failures),
                Err(cause) => failures.push(Failed { name, cause }),
            }
        }
    }

    fn move_entry(
        &self,
        entry: &fs::DirEntry,
        name: &Path,
        outputs: &Outputs<'_>,
    ) -> Result<Moved, Cause> {
        let to = &self.target.join(name);
        let from = entry.path();
        let Err(error) = outputs.keep(&from, to, false) else { return Ok(Moved::Whole) };
        refuse_link(to)?;
        let Ok(old) = to.symlink_metadata() else { return Err(Cause::writing(to, error)) };
        let is_directory = entry.file_type().is_ok_and(|kind| kind.is_dir());
        if is_directory && old.is_dir() {
            return Ok(Moved::NeedsMerging);
        }
        if is_directory && !lock(&self.giving_way).contains(name) {
            return Err(Refusal::NotDirectory.of(to));
        }
        // An archive must not pick a device to write into, any more than a link.
        if !old.is_file() && !old.is_dir() {
            return Err(Refusal::NotRegularFile.of(to));
        }
        outputs.check(to)?;
        // A directory cannot be renamed over a file.
        let cleared = if is_directory { fs::remove_file(to) } else { Ok(()) };
        cleared
            .and_then(|()| outputs.keep(&from, to, true))
            .map_err(|error| Cause::writing(to, error))?;
        Ok(Moved::Whole)
    }
}

enum Moved {
    Whole,
    /// It is a directory, and so is what has its name already.
    NeedsMerging,
}
