//! An error from the operating system.

use std::{fmt, io};

/// What an [`io::Error`] said, in a form that can be cloned and compared.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SystemError {
    kind: io::ErrorKind,
    code: Option<i32>,
    message: Box<str>,
}

impl SystemError {
    /// As [`io::Error::kind`].
    pub fn kind(&self) -> io::ErrorKind {
        self.kind
    }

    /// As [`io::Error::raw_os_error`].
    pub fn raw_os_error(&self) -> Option<i32> {
        self.code
    }
}

impl From<io::Error> for SystemError {
    fn from(error: io::Error) -> Self {
        let code = error.raw_os_error();
        // The standard library appends the code, which tells a user nothing more.
        let suffix = code.map(|code| format!(" (os error {code})")).unwrap_or_default();
        let message = error.to_string().trim_end_matches(&suffix).into();
        Self { kind: error.kind(), code, message }
    }
}

impl fmt::Display for SystemError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SystemError {}
