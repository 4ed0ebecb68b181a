//! Lists a folder of the tree against its original, which is a game or an archive.
//!
//! Only the original can say whether a folder is a directory or stands for an archive.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use crate::files::{Failed, FileId, Kind, Walk, folded_path, litter};
use crate::problem::{At, Problem};

/// The paths that the original has.
pub(super) struct OriginalNames<'a> {
    pub files: HashSet<&'a Path>,
    pub directories: HashSet<&'a Path>,
    /// All of them, by how a file system that ignores case sees them. Only a new name needs this.
    by_folded: OnceCell<HashMap<String, Vec<&'a Path>>>,
}

impl<'a> OriginalNames<'a> {
    pub fn new(
        files: impl Iterator<Item = &'a Path>,
        directories: impl Iterator<Item = &'a Path>,
    ) -> Self {
        Self {
            files: files.collect(),
            directories: directories.collect(),
            by_folded: OnceCell::new(),
        }
    }

    /// The original's path for `name` in `folder`. Where case does not count, an entry still
    /// answers to its old spelling.
    fn find(&self, folder: &Path, name: &Path) -> Option<&'a Path> {
        if let Some(same) = self.files.get(name).or_else(|| self.directories.get(name)) {
            return Some(same);
        }
        let by_folded = self.by_folded.get_or_init(|| {
            let mut all = HashMap::<_, Vec<_>>::new();
            for &path in self.files.iter().chain(&self.directories) {
                all.entry(folded_path(path)).or_default().push(path);
            }
            all
        });
        let spellings = by_folded.get(&folded_path(name))?.iter().copied();
        spellings.filter(|old| FileId::is_same(&folder.join(old), &folder.join(name))).min()
    }
}

/// Whether the layers inside an original were opened when its folder was filled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Members {
    /// So a folder with the name of one of its files is that file, an archive.
    Opened,
    AsStored,
}

/// A folder's entries in sorted order, by the paths that they will have in the result.
#[derive(Default)]
pub(super) struct Folder {
    pub files: Vec<FolderFile>,
    pub directories: Vec<PathBuf>,
    /// The entries that cannot be packed.
    pub failures: Vec<Failed>,
    /// The litter that the original does not have, by its whole paths.
    pub left_out: Vec<PathBuf>,
}

/// What will be one file of the result.
pub(super) struct FolderFile {
    pub name: PathBuf,
    /// What it is in the tree. A directory stands for an archive.
    pub kind: Kind,
}

impl Folder {
    pub fn list(
        root: &Path,
        original: &OriginalNames<'_>,
        members: Members,
    ) -> Result<Self, Problem> {
        let mut folder = Self::default();
        // The directories around the current entry, in the original's spelling.
        let mut parents = vec![PathBuf::new()];
        let mut walk = Walk::new(root).at(root)?;
        while let Some(entry) = walk.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(failed) => {
                    folder.failures.push(failed);
                    continue;
                }
            };
            parents.truncate(entry.depth() + 1);
            let name = parents[entry.depth()].join(entry.file_name());
            let name = match original.find(root, &name) {
                Some(old) => old.to_path_buf(),
                None if litter::is_litter(entry.path()) => {
                    folder.left_out.push(entry.path().into());
                    walk.skip_contents(&entry);
                    continue;
                }
                None => name,
            };
            let is_archive = members == Members::Opened && original.files.contains(name.as_path());
            match entry.kind() {
                Ok(Kind::Directory) if !is_archive => {
                    parents.push(name.clone());
                    folder.directories.push(name);
                }
                Ok(kind) => {
                    walk.skip_contents(&entry);
                    folder.files.push(FolderFile { name, kind });
                }
                Err(cause) => folder.failures.push(Failed { name, cause }),
            }
        }
        Ok(folder)
    }

    /// Takes each new directory that `is_archive` for one file of the result.
    pub fn close_new_archives(
        &mut self,
        original: &OriginalNames<'_>,
        is_archive: impl Fn(&Path) -> bool,
    ) {
        let is_new_archive =
            |name: &mut PathBuf| !original.directories.contains(name.as_path()) && is_archive(name);
        let archives: BTreeSet<_> = self.directories.extract_if(.., is_new_archive).collect();
        if archives.is_empty() {
            return;
        }
        let is_outside = |name: &Path| !name.ancestors().any(|above| archives.contains(above));
        self.directories.retain(|name| is_outside(name));
        self.files.retain(|file| is_outside(&file.name));
        self.failures.retain(|failed| is_outside(&failed.name));
        let as_file = |name| FolderFile { name, kind: Kind::Directory };
        self.files.extend(archives.into_iter().map(as_file));
        self.files.sort_by(|a, b| a.name.cmp(&b.name));
    }
}
