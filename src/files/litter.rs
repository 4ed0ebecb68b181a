//! What other programs leave about in a folder, and is no part of a game.

use std::path::Path;

use super::temporary::is_temporary_name;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Litter {
    /// A repository, or one of our temporary folders. It belongs to the folder that it is in, so
    /// it is not even copied.
    Private,
    /// A file manager writes it unasked, so a change to it is no edit.
    OfFileManager,
    /// A backup, a lock or the like.
    OfEditor,
}

const REPOSITORIES: [&str; 3] = [".git", ".hg", ".jj"];
const OF_FILE_MANAGERS: [&str; 5] =
    [".ds_store", "__macosx", ".directory", "thumbs.db", "desktop.ini"];
/// Some discs were mastered with `.svn` on them, so that one is copied.
const OF_EDITORS: [&str; 7] =
    [".gitignore", ".gitattributes", ".gitmodules", ".gitkeep", ".svn", ".idea", ".vscode"];
/// The starts and ends of the names that Emacs, Vim, Kate, GNOME and office programs use.
const EDITORS_AFFIXES: [(&str, &str); 11] = [
    ("", "~"),
    ("#", "#"),
    (".#", ""),
    (".", ".swp"),
    (".", ".swo"),
    (".", ".swn"),
    (".", ".swx"),
    (".", ".kate-swp"),
    (".goutputstream-", ""),
    (".~lock.", "#"),
    ("~$", ""),
];
/// Games have such files too, so they count only beside the file that they are a copy of.
const BACKUP_SUFFIXES: [&str; 2] = [".bak", ".orig"];

impl Litter {
    pub fn of(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy();
        let is_among = |names: &[&str]| names.iter().any(|known| name.eq_ignore_ascii_case(known));
        let has_affixes =
            |&(start, end): &(&str, &str)| name.starts_with(start) && name.ends_with(end);
        let is_backup = |suffix: &&str| {
            name.strip_suffix(suffix).is_some_and(|copied| path.with_file_name(copied).is_file())
        };
        if is_among(&REPOSITORIES) || is_temporary_name(&name) {
            Some(Self::Private)
        } else if is_among(&OF_FILE_MANAGERS) || name.starts_with("._") {
            Some(Self::OfFileManager)
        } else {
            let is_editors = is_among(&OF_EDITORS)
                || EDITORS_AFFIXES.iter().any(has_affixes)
                || BACKUP_SUFFIXES.iter().any(is_backup);
            is_editors.then_some(Self::OfEditor)
        }
    }
}
