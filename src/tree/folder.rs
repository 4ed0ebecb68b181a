//! Lists folders: a game's, and one that stands for an archive.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ffi::{OsStr, OsString};
use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};

use super::report::{Report, about};
use crate::archive::{Archive, parents};
use crate::files::{FileId, describe, directory_of, folded};

/// What version control and file managers leave about.
const LITTER: [&str; 4] = [".git", ".DS_Store", "Thumbs.db", "desktop.ini"];

pub(super) fn is_litter(name: &OsStr) -> bool {
    LITTER.iter().any(|litter| name.eq_ignore_ascii_case(litter))
}

/// A directory's entries, by name.
pub(super) fn entries(directory: &Path) -> Result<BTreeMap<OsString, FileType>, String> {
    let list = || {
        fs::read_dir(directory)?
            .map(|entry| entry.and_then(|entry| Ok((entry.file_name(), entry.file_type()?))))
            .collect::<io::Result<_>>()
    };
    list().map_err(|error| about(directory, describe(&error)))
}

/// Refuses what is neither a file nor a directory.
pub(super) fn check_kind(path: &Path, kind: FileType) -> Result<(), String> {
    match kind.is_file() || kind.is_dir() {
        true => Ok(()),
        false => Err(about(
            path,
            if kind.is_symlink() { "is a symbolic link" } else { "is not a regular file" },
        )),
    }
}

/// A game's files and directories, by their paths from `root`.
#[derive(Default)]
pub(super) struct Source {
    pub root: PathBuf,
    pub directories: Vec<PathBuf>,
    /// With their sizes.
    pub files: Vec<(PathBuf, u64)>,
}

impl Source {
    /// A file counts as a folder that holds only it.
    pub fn list(path: &Path, report: &mut Report) -> Result<Self, String> {
        let metadata = path.metadata().map_err(|error| about(path, describe(&error)))?;
        check_kind(path, metadata.file_type())?;
        if metadata.is_file() {
            let files = vec![(path.file_name().unwrap_or_default().into(), metadata.len())];
            return Ok(Self {
                root: path.parent().unwrap_or(directory_of(path)).into(),
                files,
                ..Self::default()
            });
        }
        let mut source = Self { root: path.into(), ..Self::default() };
        source.add("".as_ref(), report).map(|()| source)
    }

    fn add(&mut self, directory: &Path, report: &mut Report) -> Result<(), String> {
        for (name, kind) in entries(&self.root.join(directory))? {
            let (name, path) = (directory.join(&name), self.root.join(directory).join(&name));
            if let Err(problem) = check_kind(&path, kind) {
                report.warnings.push(problem + ", and is left out");
            } else if kind.is_dir() {
                self.directories.push(name.clone());
                self.add(&name, report).unwrap_or_else(|error| report.errors.push(error));
            } else {
                self.files.push((name, path.metadata().map_or(0, |metadata| metadata.len())));
            }
        }
        Ok(())
    }
}

/// The contents of a folder that stands for an archive, by the names that they will have in it.
#[derive(Default)]
pub(super) struct Members {
    /// Whether each is a folder, and so an archive itself.
    pub files: Vec<(String, bool)>,
    pub directories: Vec<String>,
}

/// The paths that an archive has, which decide what its folder's entries are.
#[derive(Default)]
pub(super) struct Known<'a> {
    pub files: BTreeMap<&'a str, &'a [u8]>,
    /// Those that only a path implies too.
    pub directories: BTreeSet<&'a str>,
}

impl<'a> Known<'a> {
    pub fn of(archive: &'a Archive<'_>) -> Self {
        let files: BTreeMap<_, _> =
            archive.members.iter().map(|member| (&member.name[..], member.data)).collect();
        let recorded = archive.directories.iter().map(String::as_str);
        let directories = files
            .keys()
            .copied()
            .chain(recorded.clone())
            .flat_map(parents)
            .chain(recorded)
            .collect();
        Self { files, directories }
    }

    fn has(&self, name: &str) -> bool {
        self.files.contains_key(name) || self.directories.contains(name)
    }

    /// Every path, by how a file system that ignores case sees it.
    pub fn by_folded(&self) -> HashMap<String, Vec<&'a str>> {
        let mut all = HashMap::<_, Vec<_>>::new();
        self.files
            .keys()
            .chain(&self.directories)
            .for_each(|name| all.entry(folded(name)).or_default().push(*name));
        all
    }
}

impl Members {
    /// With `is_nested`, a folder that has the name of one of the old members is that member.
    pub fn list(folder: &Path, old: &Known<'_>, is_nested: bool) -> Result<Self, String> {
        let (mut members, mut open) = (Self::default(), vec![String::new()]);
        let by_folded = std::cell::LazyCell::new(|| old.by_folded());
        while let Some(prefix) = open.pop() {
            let directory = folder.join(&prefix);
            for (ref entry, kind) in entries(&directory)? {
                let own = entry
                    .to_str()
                    .ok_or_else(|| about(&directory.join(entry), "the name is not Unicode"))?;
                let mut name = format!("{prefix}{own}");
                if !old.has(&name) {
                    // Where case does not count, an entry still answers to its old spelling.
                    let mut spellings = by_folded.get(&folded(&name)).into_iter().flatten();
                    match spellings
                        .find(|old| FileId::is_same(&folder.join(old), &directory.join(entry)))
                    {
                        Some(&old) => name = old.into(),
                        None if is_litter(entry) => continue,
                        None => {}
                    }
                }
                check_kind(&directory.join(entry), kind)?;
                if kind.is_dir() && !(is_nested && old.files.contains_key(&name[..])) {
                    open.push(format!("{name}/"));
                    members.directories.push(name);
                } else {
                    members.files.push((name, kind.is_dir()));
                }
            }
        }
        members.files.sort();
        members.directories.sort();
        Ok(members)
    }
}
