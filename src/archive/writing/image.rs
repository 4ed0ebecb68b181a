//! What the writers of a whole card or disc share. Such an image has fixed members, and one folder
//! for the game's files.

use std::collections::HashSet;

use super::draft::{Draft, File, of_member};
use super::plan::{Part, Plan};
use crate::archive::names::lies_in;
use crate::error::{Error, Result};

impl Draft<'_> {
    /// Refuses entries that were added or removed outside `folder`. `image` is "a ROM" or the like.
    pub fn check_fixed_entries(&mut self, folder: &'static str, image: &str) -> Result<()> {
        // It is not stored, and is there whether or not it has anything in it.
        self.directories.insert(folder);
        let is_fixed = |path: &&str| !lies_in(path, folder);
        let paths: HashSet<_> = self.files.iter().map(|file| file.path).collect();
        let old_paths = self.old_files().map(|old| old.path.as_str());
        if let Some(path) = old_paths.filter(is_fixed).find(|path| !paths.contains(path)) {
            let problem = format!("it is missing, and {image} can lose files only from {folder}/");
            return Err(of_member(path, Error::refused(problem)));
        }
        let new_files = self.files.iter().filter(|file| file.old.is_none()).map(|file| file.path);
        let new_directories = self.directories.difference(&self.old_directories).copied();
        if let Some(path) = new_files.chain(new_directories).find(is_fixed) {
            let problem = format!("it is new, and {image} can gain files only in {folder}/");
            return Err(of_member(path, Error::refused(problem)));
        }
        if paths.contains(folder) {
            return Err(Error::refused(format!("a file in {folder}/ has no name")));
        }
        Ok(())
    }

    /// The number of the member at `path`.
    pub fn number_of(&self, path: &str) -> Result<usize> {
        let number = self.files.iter().position(|file| file.path == path);
        number.ok_or_else(|| of_member(path, Error::refused("it is missing")))
    }

    pub fn is_unedited(&self) -> bool {
        self.has_same_entries() && !self.files.iter().any(File::is_changed)
    }
}

impl File<'_> {
    /// Refuses a member that has a fixed size, if it has changed that.
    pub fn check_same_size(&self) -> Result<()> {
        let (size, old_size) = (self.size, self.old_bytes.len() as u64);
        if size != old_size {
            return Err(self.refusal(format!("it has {size} bytes, and must have {old_size}")));
        }
        Ok(())
    }
}

impl<'a> Plan<'a> {
    /// A copy of the original, in which no field is touched, not even a wrong one.
    pub(in crate::archive) fn of_original(draft: Draft<'a>) -> Result<Self> {
        let whole = Part::Original(0..draft.original.size());
        Self::of_parts(draft, vec![(0, whole)])
    }
}
