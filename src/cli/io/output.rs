//! Writes an output file so that it appears whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::failure::Failure;
use crate::files::{Outputs, Temporary, close_with_time, directory_of};

/// Has `produce` write `path`, which `outputs` has passed, through a temporary file beside it.
pub fn write<T>(
    outputs: &Outputs<'_>,
    path: &Path,
    input: Option<&Metadata>,
    produce: impl FnOnce(&mut (dyn Write + Send)) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let failed = |error| Failure::writing(path, error);
    let (temporary, file) = open(outputs, path, input)?;
    let mut watched = Watched { file: &file, error: None };
    let produced = produce(&mut watched);
    if let Some(error) = watched.error {
        return Err(failed(error));
    }
    let produced = produced?;
    // Closed first: that may fail, and Windows may not rename an open file.
    close_with_time(file, input.filter(|_| temporary.is_some())).map_err(failed)?;
    if let Some(temporary) = temporary {
        keep(outputs, &temporary, path)?;
    }
    Ok(produced)
}

/// Gives a finished `file` the name `path`.
pub fn keep(outputs: &Outputs<'_>, file: &Temporary, path: &Path) -> Result<(), Failure> {
    outputs.keep(file.path(), path, outputs.force).map_err(|error| Failure::writing(path, error))
}

/// The file to write: a temporary one, unless `path` is a device.
fn open(
    outputs: &Outputs<'_>,
    path: &Path,
    input: Option<&Metadata>,
) -> Result<(Option<Temporary>, File), Failure> {
    let failed = |error| Failure::writing(path, error);
    if !is_device(path) {
        let (temporary, file) = Temporary::file(directory_of(path), input).map_err(failed)?;
        return Ok((Some(temporary), file));
    }
    let device = File::options().write(true).open(path).map_err(failed)?;
    if device.is_terminal() && !outputs.force {
        return Err(Failure::refused(format!("output {} is a terminal (use -f)", path.display())));
    }
    Ok((None, device))
}

/// Refuses `path` if it exists and may not be replaced.
pub fn check(outputs: &Outputs<'_>, path: &Path) -> Result<(), Failure> {
    match outputs.check(path) {
        Err(cause) if !is_device(path) => Err(cause.into()),
        _ => Ok(()),
    }
}

/// Makes a directory, and any above it.
pub fn make_directory(path: &Path) -> Result<(), Failure> {
    fs::create_dir_all(path).map_err(|error| Failure::writing(path, error))
}

/// Whether `path` is a device, FIFO or the like, which is written in place.
pub fn is_device(path: &Path) -> bool {
    let is_null = cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("nul");
    is_null || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// Keeps the first error of a write, so that it is not taken for a fault of the input.
struct Watched<'a> {
    file: &'a File,
    error: Option<io::Error>,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.file.write_all(bytes) {
            Ok(()) => Ok(bytes.len()),
            Err(error) => Err(self.error.get_or_insert(error).kind().into()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
