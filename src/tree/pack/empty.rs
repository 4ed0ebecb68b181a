//! Git keeps no empty folder. So one that is missing from an archive's folder is no edit, and nor
//! is a missing archive that has no files.

use std::collections::BTreeSet;
use std::path::Path;

use super::Packer;
use super::archive::{NewEntries, OldEntries};
use crate::archive::parents;
use crate::problem::{At, Cause, Opening, Problem};
use crate::tree::context::Place;
use crate::tree::folder::Members;

/// The original's entries that had no file in them, and that stay although the folder lacks them.
#[derive(Default)]
pub(super) struct Dropped<'a> {
    pub archives: Vec<&'a str>,
    pub directories: BTreeSet<&'a str>,
}

impl Packer<'_> {
    /// Those of the `old` entries, where the folder at `path` has the `new` ones.
    pub(super) fn dropped_entries<'a>(
        &self,
        path: &Path,
        old: &OldEntries<'a>,
        new: &NewEntries,
        place: Place,
    ) -> Result<Dropped<'a>, Problem> {
        let is_missing = |name: &str| !new.has_file(name) && !new.has_directory(name);
        let mut archives = BTreeSet::new();
        if self.members == Members::Opened {
            for (&name, member) in old.files.iter().filter(|(name, _)| is_missing(name)) {
                if self.is_empty_archive(member.data, place).at(&path.join(name))? {
                    archives.insert(name);
                }
            }
        }
        let mut directories: BTreeSet<_> =
            old.directories.iter().copied().filter(|name| is_missing(name)).collect();
        if archives.is_empty() && directories.is_empty() {
            return Ok(Dropped::default());
        }

        // Where a directory with files in it is gone, the user has removed all that it held.
        let files = old.files.keys().filter(|name| !archives.contains(*name));
        let filled: BTreeSet<_> = files.flat_map(|name| parents(name)).collect();
        let is_removed =
            |name: &str| new.has_file(name) || filled.contains(name) && !new.has_directory(name);
        let stays = |name: &&str| !is_removed(name) && !parents(name).any(is_removed);
        directories.retain(stays);
        Ok(Dropped { archives: archives.into_iter().filter(stays).collect(), directories })
    }

    /// Whether `bytes` unpack to a folder without a file, at any depth.
    fn is_empty_archive(&self, bytes: &[u8], place: Place) -> Result<bool, Cause> {
        if !self.context.is_archive(bytes) {
            return Ok(false);
        }
        let layers = self.context.open_original(bytes, place)?;
        let Opening::Opened(archive) = layers.archive()? else { return Ok(false) };
        for member in &archive.members {
            if !self.is_empty_archive(member.data, Place::inside(&layers, &archive))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
