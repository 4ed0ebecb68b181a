//! Why one input failed, in the words that the user will read.

use std::io;
use std::path::Path;

use crate::files::{cannot_write, describe};
use crate::scan::Identity;
use crate::{Error, ErrorKind};

pub enum Failure {
    /// The input's content is at fault.
    Data(Error),
    Other(String),
    /// Standard output is gone. That has been dealt with, and ends the whole run.
    Stdout,
    /// Only the work showed that a walk should have passed over the file.
    OtherKind,
}

impl Failure {
    /// A failure to write `path`.
    pub fn writing(path: &Path, error: &io::Error) -> Self {
        Self::Other(cannot_write(path, error))
    }

    /// Adds to a fault in the data whatever `hint` has to say about it.
    pub fn with_hint(self, hint: impl FnOnce(&Error) -> Option<String>) -> Self {
        match &self {
            Self::Data(error) => hint(error).map_or(self, Self::Other),
            _ => self,
        }
    }

    /// Adds to a refusal of the format what the input is instead.
    pub fn with_identity(self, identify: impl FnOnce() -> Identity) -> Self {
        self.with_hint(|error| {
            let ErrorKind::WrongFormat { .. } = error.kind() else { return None };
            Some(format!("{error}; {}", looks_like(identify())?))
        })
    }

    pub fn message(self) -> Option<String> {
        match self {
            Self::Data(error) => Some(error.to_string()),
            Self::Other(message) => Some(message),
            Self::Stdout | Self::OtherKind => None,
        }
    }
}

/// What a file of a known kind is, and the tool to try.
pub fn looks_like(identity: Identity) -> Option<String> {
    (identity.kind != "unknown").then(|| format!("this looks like {}", identity.with_advice()))
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Data(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        error.downcast().map_or_else(|error| Self::Other(describe(&error)), Self::Data)
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Other(message)
    }
}
