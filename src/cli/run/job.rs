use std::io;
use std::path::PathBuf;

use crate::files::{FileId, as_file};

/// An input, and where its result goes.
#[derive(Default)]
pub struct Job {
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    /// Found by `-r`, and so passed over if it is not the tool's kind of file.
    pub is_walked: bool,
    /// The file or folder to write. `None` for standard output.
    pub output: Option<PathBuf>,
    /// Why it cannot be done.
    pub problem: Option<String>,
    /// Its name under an output directory.
    pub relative: PathBuf,
}

impl Job {
    pub fn id(&self) -> Option<FileId> {
        match &self.path {
            Some(path) => FileId::of_path(path),
            None => FileId::of_file(&as_file(io::stdin()).ok()?),
        }
    }
}
