//! Writes an output file so that it appears whole or not at all.

use std::collections::BTreeSet;
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Mutex;

use super::failure::Failure;
use super::file_id::FileId;
use super::interrupt;
use crate::parallel::lock;

/// Produces an output's bytes.
pub type Content<'a> = &'a mut dyn FnMut(&mut dyn Write) -> Result<(), Failure>;

/// The rules for one run's output files.
pub struct Outputs<'a> {
    pub force: bool,
    pub is_input: &'a (dyn Fn(&FileId) -> bool + Sync),
    /// What was written under `--force`. Two names may be one file where case does not count.
    pub written: Mutex<BTreeSet<FileId>>,
}

impl Outputs<'_> {
    /// Refuses `path` if it exists and may not be replaced.
    pub fn check(&self, path: &Path) -> Result<(), Failure> {
        let Ok(entry) = path.symlink_metadata() else { return Ok(()) };
        let id = FileId::of_path(path);
        let problem = match id {
            _ if is_device(path) => return Ok(()),
            _ if entry.is_dir() => "is a directory",
            Some(id) if (self.is_input)(&id) => "is also an input",
            Some(id) if lock(&self.written).contains(&id) => "was just written for another name",
            _ if !self.force => "exists (use -f to replace it)",
            _ => return Ok(()),
        };
        Err(format!("output {} {problem}", path.display()).into())
    }

    /// Writes `path`, which [`Self::check`] has passed, through a temporary file beside it.
    pub fn write(
        &self,
        path: &Path,
        input: Option<&Metadata>,
        content: Content,
    ) -> Result<(), Failure> {
        let failed = |error: io::Error| Failure::writing(path, &error);
        if is_device(path) {
            let device = File::options().write(true).open(path).map_err(failed)?;
            if device.is_terminal() && !self.force {
                return Err(format!("output {} is a terminal (use -f)", path.display()).into());
            }
            return fill(&device, path, content);
        }
        let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty());
        let (_listed, file) =
            interrupt::temporary_in(directory.unwrap_or(".".as_ref()), &creating(input))
                .map_err(failed)?;
        fill(file.as_file(), path, content)?;
        // Some file systems cannot set it, which is no reason to lose the data.
        let _ =
            input.map(|input| input.modified().and_then(|time| file.as_file().set_modified(time)));
        // Closed first: Windows may not rename an open file.
        let temporary = file.into_temp_path();
        if self.force {
            temporary.persist(path).map_err(|error| failed(error.error))?;
            lock(&self.written).extend(FileId::of_path(path));
            return Ok(());
        }
        match temporary.persist_noclobber(path) {
            // FAT and some network file systems have no rename that refuses to replace.
            Err(refused) if path.symlink_metadata().is_err() => refused.path.persist(path),
            result => result,
        }
        .map_err(|error| failed(error.error))
    }
}

/// How to create an output: no more open to others than its input, and always editable.
fn creating(#[cfg_attr(not(unix), expect(unused))] input: Option<&Metadata>) -> OpenOptions {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    if let Some(input) = input {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
        options.mode(input.mode() & 0o666 | 0o600);
    }
    options
}

/// Whether `path` is a device, FIFO or the like, which is written in place.
fn is_device(path: &Path) -> bool {
    let is_null = cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("nul");
    is_null || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// Runs `content` on `file`, telling the file's errors from the input's.
fn fill(file: &File, path: &Path, content: Content) -> Result<(), Failure> {
    struct Watched<'a>(&'a File, Option<io::Error>);

    impl Write for Watched<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0
                .write_all(bytes)
                .map(|()| bytes.len())
                .map_err(|error| self.1.get_or_insert(error).kind().into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut watched = Watched(file, None);
    let result = content(&mut watched);
    watched.1.map_or(result, |error| Err(Failure::writing(path, &error)))
}
