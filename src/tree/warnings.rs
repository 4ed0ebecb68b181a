//! Edits that can be packed, but that a game is unlikely to load.

use std::collections::HashSet;
use std::path::Path;

use super::folder::{Folder, OriginalNames};
use super::report::Report;
use crate::archive::{Format, Layers};
use crate::parallel::ThreadBudget;

/// What is odd about a `new` file in the place of an `old` one, whose outer `missing` streams it
/// is about to get.
pub(super) fn of_replacement(
    old: &Layers<'_>,
    new: &Layers<'_>,
    missing: usize,
    threads: &ThreadBudget,
) -> Option<String> {
    let wanted = &old.describe_streams(threads)[missing..];
    let present = new.describe_streams(threads);
    if let Some((old, new)) = wanted.iter().zip(&present).find(|(old, new)| old != new) {
        return Some(format!("it is {new}, where the original is {old}"));
    }
    if let Some(extra) = present.get(wanted.len())
        && old.closed().is_none()
    {
        return Some(format!("it holds a stream that the original lacks: {extra}"));
    }
    let format = Format::of(old.content())?;
    if Format::of(new.content()) != Some(format) {
        return Some(format!("it is not a {} archive, as the original is", format.layout().title));
    }
    None
}

/// Warns of new directories that are named like the old files, as a copy of an archive's folder is.
pub(super) fn warn_of_new_folders(
    root: &Path,
    folder: &Folder,
    original: &OriginalNames<'_>,
    report: &mut Report,
) {
    let extensions = std::cell::LazyCell::new(|| -> HashSet<_> {
        original.files.iter().filter_map(|file| file.extension()).collect()
    });
    for directory in &folder.directories {
        if !original.directories.contains(directory.as_path())
            && directory.extension().is_some_and(|extension| extensions.contains(extension))
        {
            let warning =
                "it is new, so it stays a folder; to add an archive, pack it with mkarc first";
            report.warn(&root.join(directory), warning);
        }
    }
}
