//! Warns of what is out of date: a tree that is older than its game, and an output that is left
//! from an earlier run.

use std::collections::{HashMap, HashSet};
use std::fs::Metadata;
use std::path::Path;

use super::report::{Change, ChangeKind, Report};
use super::survey::Game;
use super::target::Target;
use crate::files::{Bytes, FileId, folded, has_content, with_slashes};

/// Warns if the game's file at `path` is newer than any of the changes to it that `report` has.
///
/// Unpacked files take their original's time, so such a change is likely the game's own update.
pub(super) fn warn_if_game_is_newer(
    tree: &Path,
    path: &Path,
    original: &Metadata,
    report: &mut Report,
) {
    let Ok(original_time) = original.modified() else { return };
    let is_older = |change: &&Change| {
        let changed = tree.join(&change.file);
        // Adding and removing show in the time of the folder.
        let skipped = usize::from(change.kind != ChangeKind::Modified);
        let entry = changed.ancestors().skip(skipped).find_map(|entry| entry.metadata().ok());
        entry.and_then(|entry| entry.modified().ok()).is_some_and(|time| time < original_time)
    };
    let mut older = report.changes.iter().filter(is_older);
    let Some(first) = older.next() else { return };
    let others = match older.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    let warning = format!(
        "it is newer than {}{others}: if the game was updated since it was unpacked, \
         this undoes the update",
        tree.join(&first.file).display()
    );
    report.warn(path, warning);
}

/// Names the files in `target` that the run has not `dealt_with`, but for copies of the game's own.
pub(super) fn warn_of_leftovers<'a>(
    target: &Target<'_>,
    game: &Game,
    dealt_with: impl Iterator<Item = &'a Path>,
    report: &mut Report,
) {
    let earlier = target.earlier_files();
    if earlier.is_empty() {
        return;
    }
    let dealt_with: HashSet<_> = dealt_with.collect();
    let key = |name: &Path| folded(&with_slashes(name));
    let by_folded: HashMap<_, _> = dealt_with.iter().map(|&name| (key(name), name)).collect();
    for name in earlier.iter().filter(|name| !dealt_with.contains(name.as_path())) {
        let path = target.path.join(name);
        let is_this = |other: &&Path| FileId::is_same(&target.path.join(other), &path);
        if by_folded.get(&key(name)).is_some_and(is_this) {
            continue;
        }
        let original = game.root.join(name);
        if original.starts_with(&game.source) && original.is_file() {
            if !Bytes::read(&original).is_ok_and(|(bytes, _)| has_content(&path, &bytes)) {
                report
                    .warn(&path, "it is left from before, and the tree no longer has its changes");
            }
        } else if !target.holds_input() {
            report.warn(&path, "it is left from before, and the tree does not have it");
        }
    }
}
