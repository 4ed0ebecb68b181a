//! Writes an output file so that it appears whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::failure::Failure;
use crate::files::{Outputs, Temporary, directory_of};

/// Produces an output's bytes.
pub type Content<'a> = &'a mut dyn FnMut(&mut (dyn Write + Send)) -> Result<(), Failure>;

/// Writes `path`, which `outputs` has passed, through a temporary file beside it.
pub fn write(
    outputs: &Outputs<'_>,
    path: &Path,
    input: Option<&Metadata>,
    content: Content,
) -> Result<(), Failure> {
    let failed = |error: io::Error| Failure::writing(path, &error);
    if is_device(path) {
        let device = File::options().write(true).open(path).map_err(failed)?;
        if device.is_terminal() && !outputs.force {
            return Err(format!("output {} is a terminal (use -f)", path.display()).into());
        }
        return fill(&device, path, content);
    }
    let (temporary, file) = Temporary::file(directory_of(path), input).map_err(failed)?;
    fill(&file, path, content)?;
    // Closed first: Windows may not rename an open file.
    Outputs::close(file, input);
    outputs.keep(temporary.path(), path, outputs.force).map_err(failed)
}

/// Refuses `path` if it exists and may not be replaced.
pub fn check(outputs: &Outputs<'_>, path: &Path) -> Result<(), Failure> {
    Ok(outputs
        .check(path)
        .or_else(|refusal| if is_device(path) { Ok(()) } else { Err(refusal) })?)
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
