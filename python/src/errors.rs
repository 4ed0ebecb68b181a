//! The library's errors and warnings, as Python's.

use std::io;
use std::path::Path;
use std::str::FromStr;

use gamelz::tree::{Cause, Closed, Problem, Refusal, SystemError};
use gamelz::{Error, ErrorKind};
use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};
use pyo3::prelude::*;

mod python {
    pyo3::import_exception!(gamelz._errors, Error);
}

pub fn of_data(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::OutOfMemory => PyMemoryError::new_err(error.to_string()),
        _ => python::Error::new_err((error.to_string(), error.offset())),
    }
}

/// For a write to memory, which has no faults of its own but running out.
pub fn of_writing(error: io::Error) -> PyErr {
    error.downcast().map_or_else(PyErr::from, of_data)
}

/// For an argument that is wrong whatever the data.
pub fn of_argument(error: Error) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// The value that has this `name`, such as a level or a variant.
pub fn parse<T: FromStr<Err = Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(of_argument)
}

pub fn of_problem(py: Python<'_>, problem: &Problem) -> PyErr {
    let message = problem.to_string();
    match &problem.cause {
        Cause::OutOfMemory => PyMemoryError::new_err(message),
        Cause::Read(error) | Cause::WriteArchive(error) => {
            of_system(error, problem.path.as_deref())
        }
        Cause::Write { output, error, .. } => of_system(error, Some(output)),
        Cause::Refused { reason: Refusal::Exists, .. } => of_errno(py, "EEXIST", message),
        Cause::Refused { reason: Refusal::IsDirectory, .. } => of_errno(py, "EISDIR", message),
        Cause::Refused { reason: Refusal::NotDirectory, .. } => of_errno(py, "ENOTDIR", message),
        Cause::Refused { .. } | Cause::SymbolicLink | Cause::NotRegularFile => {
            PyOSError::new_err(message)
        }
        Cause::Data(error)
        | Cause::OriginalDamaged(error)
        | Cause::FolderForClosedFile(Closed::Damaged(error)) => {
            python::Error::new_err((message, error.offset()))
        }
        _ => python::Error::new_err((message, 0)),
    }
}

/// Python chooses the subclass, such as `FileNotFoundError`, by the system's code.
fn of_system(error: &SystemError, path: Option<&Path>) -> PyErr {
    let (text, name) = (error.to_string(), path.map(|path| path.as_os_str().to_owned()));
    match (error.raw_os_error(), path) {
        (Some(code), _) if cfg!(windows) => PyOSError::new_err((0, text, name, code)),
        (Some(code), _) => PyOSError::new_err((code, text, name)),
        (None, Some(path)) => {
            io::Error::new(error.kind(), format!("{}: {text}", path.display())).into()
        }
        (None, None) => io::Error::new(error.kind(), text).into(),
    }
}

/// The same for a refusal of our own, by the `name` of its code.
fn of_errno(py: Python<'_>, name: &str, message: String) -> PyErr {
    let code = py.import("errno").and_then(|codes| codes.getattr(name));
    code.map_or_else(|error| error, |code| PyOSError::new_err((code.unbind(), message)))
}

/// Gives each of the `messages` as a `gamelz.Warning`, which names the line that called the module.
pub fn warn(py: Python<'_>, messages: &[impl AsRef<str>]) -> PyResult<()> {
    for message in messages {
        py.import("gamelz._errors")?.call_method1("warn", (message.as_ref(),))?;
    }
    Ok(())
}
