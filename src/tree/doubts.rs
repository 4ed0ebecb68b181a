//! Edits that can be packed, but that a game is unlikely to load.

use std::collections::HashSet;
use std::path::Path;

use super::layers::Layers;
use super::report::Report;
use crate::archive::Format;
use crate::level::EncodeContext;

/// What is odd about a `new` file in the place of an `old` one, whose outer `lacking` streams it
/// is about to get.
pub(super) fn of_replacement(
    old: &Layers<'_>,
    new: &Layers<'_>,
    lacking: usize,
    context: EncodeContext<'_>,
) -> Option<String> {
    let (wanted, present) = (old.settings(context), new.settings(context));
    let wanted = &wanted[lacking..];
    if let Some((old, new)) = wanted.iter().zip(&present).find(|(old, new)| old != new) {
        return Some(format!("it is {new}, where the original is {old}"));
    }
    if let Some(extra) = present.get(wanted.len()).filter(|_| old.obstacle.is_none()) {
        return Some(format!("it holds a stream that the original lacks: {extra}"));
    }
    let format = Format::of(old.content()).filter(|&old| Format::of(new.content()) != Some(old))?;
    Some(format!("it is not a {} archive, as the original is", format.name().to_uppercase()))
}

/// Warns of `new` folders that are named like the `old` files, as a copy of an archive's folder is.
pub(super) fn warn_of_folders<'a>(
    root: &Path,
    new: impl Iterator<Item = &'a Path>,
    old: impl Iterator<Item = &'a Path>,
    report: &mut Report,
) {
    let extensions =
        std::cell::LazyCell::new(|| -> HashSet<_> { old.filter_map(Path::extension).collect() });
    for folder in new.filter(|new| new.extension().is_some_and(|end| extensions.contains(end))) {
        let warning =
            "it is new, so it stays a folder; to add an archive, pack it with mkarc first";
        report.warn(&root.join(folder), [warning]);
    }
}
