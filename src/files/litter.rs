//! What other programs leave about in a folder, and is no part of a game.

use std::borrow::Cow;
use std::path::Path;

use super::temporary::is_temporary_name;
use super::walk::{Entry, Kind, Walk};

const REPOSITORIES: &[&str] = &[".git", ".hg", ".jj"];
const OF_FILE_MANAGERS: &[&str] = &[
    ".DS_Store",
    ".Spotlight-V100",
    ".Trashes",
    ".fseventsd",
    "__MACOSX",
    ".directory",
    "Thumbs.db",
    "desktop.ini",
    "System Volume Information",
    "$RECYCLE.BIN",
];
/// Some discs were mastered with `.svn` on them, so that one is copied.
const OF_EDITORS: &[&str] =
    &[".gitignore", ".gitattributes", ".gitmodules", ".gitkeep", ".svn", ".idea", ".vs", ".vscode"];
/// How the names of backups, locks and deleted files start and end.
const AFFIXES: &[(&str, &str)] = &[
    ("", "~"),
    ("#", "#"),
    (".#", ""),
    (".", ".swp"),
    (".", ".swo"),
    (".", ".swn"),
    (".", ".swm"),
    (".", ".swx"),
    (".", ".kate-swp"),
    (".goutputstream-", ""),
    (".~lock.", "#"),
    ("~$", ""),
    (".Trash-", ""),
    (".nfs0", ""),
    (".fuse_hidden", ""),
    ("", ":Zone.Identifier"),
];
/// Games have such files too, so they count only beside what they are a copy of.
const BACKUP_SUFFIXES: &[&str] = &[".bak", ".orig"];

/// Whether the file or folder at `path` is litter of any kind.
pub(crate) fn is_litter(path: &Path) -> bool {
    is_private(path) || is_of_file_manager(path) || is_of_editor(path)
}

/// All under `root` but directories, litter, and what `is_skipped` or cannot be read.
pub(crate) fn other_files(root: &Path, is_skipped: impl Fn(&Entry) -> bool) -> Vec<Entry> {
    let mut files = Vec::new();
    let Ok(mut walk) = Walk::new(root) else { return files };
    while let Some(entry) = walk.next() {
        let Ok(entry) = entry else { continue };
        if is_skipped(&entry) || is_litter(entry.path()) {
            walk.skip_contents(&entry);
        } else if entry.kind() != Ok(Kind::Directory) {
            files.push(entry);
        }
    }
    files
}

/// A repository, or one of our temporary folders. It belongs to the folder that it is in, so it is
/// not even copied.
pub(crate) fn is_private(path: &Path) -> bool {
    let name = name_of(path);
    is_among(&name, REPOSITORIES) || is_temporary_name(&name)
}

/// A file manager writes it unasked, so a change to it is no edit.
pub(crate) fn is_of_file_manager(path: &Path) -> bool {
    let name = name_of(path);
    is_among(&name, OF_FILE_MANAGERS) || name.starts_with("._")
}

fn is_of_editor(path: &Path) -> bool {
    let name = name_of(path);
    let has_affixes = |&(start, end): &(&str, &str)| name.starts_with(start) && name.ends_with(end);
    let is_backup = |suffix: &&str| {
        name.strip_suffix(suffix).is_some_and(|copied| path.with_file_name(copied).exists())
    };
    is_among(&name, OF_EDITORS)
        || AFFIXES.iter().any(has_affixes)
        || BACKUP_SUFFIXES.iter().any(is_backup)
}

fn name_of(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| name.eq_ignore_ascii_case(known))
}
