//! What a run found and did.

use std::fmt::Display;
use std::path::{Path, PathBuf};

/// The outcome of a run. Its order does not depend on the number of threads.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Report {
    /// How the tree differs from its source.
    pub changes: Vec<Change>,
    /// The source's files that were unpacked, or the files that were packed, from the top of the tree.
    pub done: Vec<PathBuf>,
    /// A line for each, which names the whole nested path.
    pub warnings: Vec<String>,
    /// A line for each file that failed. The others were still done.
    pub errors: Vec<String>,
}

/// A file, or an empty directory in an archive, that differs from the source.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Its path in the tree, joined with `/`.
    pub file: String,
    /// What happened to it.
    pub kind: ChangeKind,
    /// Whether it is inside an archive.
    pub is_member: bool,
}

/// What happened to a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// Its content differs.
    Modified,
    /// The source does not have it.
    Added,
    /// Its archive has it, and the tree does not.
    Removed,
}

impl ChangeKind {
    /// The name that the tools use: `modified`, `added` or `removed`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Modified => "modified",
            Self::Added => "added",
            Self::Removed => "removed",
        }
    }
}

/// A line about `path`.
pub(super) fn about(path: &Path, message: impl Display) -> String {
    format!("{}: {message}", path.display())
}

impl Report {
    pub(super) fn failed(error: String) -> Self {
        Self { errors: vec![error], ..Self::default() }
    }

    pub(super) fn change(&mut self, file: &Path, kind: ChangeKind, is_member: bool) {
        let parts: Vec<_> = file.iter().map(|part| part.to_string_lossy()).collect();
        self.changes.push(Change { file: parts.join("/"), kind, is_member });
    }

    pub(super) fn warn(&mut self, path: &Path, warnings: impl IntoIterator<Item: Display>) {
        self.warnings.extend(warnings.into_iter().map(|warning| about(path, warning)));
    }

    pub(super) fn append(&mut self, other: Self) {
        self.changes.extend(other.changes);
        self.done.extend(other.done);
        self.warnings.extend(other.warnings);
        self.errors.extend(other.errors);
    }
}
