//! Packs a folder of the tree as an archive.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::assemble::{Gathered, writing_archive};
use super::{Goal, NewFile, OriginalFile, Outcome, Packer};
use crate::archive::{self, Archive, Template};
use crate::files::{Data, Failed, Kind, MAX_HELD, with_slashes};
use crate::problem::{At, Cause, Opening, Problem};
use crate::scan;
use crate::tree::context::Place;
use crate::tree::folder::{Folder, FolderFile, Members, OriginalNames};
use crate::tree::neighbours::Neighbours;
use crate::tree::report::{ChangeKind, Report};
use crate::tree::warnings;

/// What the original archive has. It is empty if there is none.
#[derive(Default)]
pub(super) struct OldEntries<'a> {
    pub files: BTreeMap<&'a str, &'a archive::Member<'a>>,
    /// Those that only a path implies too.
    pub directories: BTreeSet<&'a str>,
}

/// A file that the new archive will have.
struct Member {
    /// Its path in the archive.
    member: String,
    /// Its path from the top of the tree.
    name: PathBuf,
    /// What it is in the tree, if that has it.
    kind: Option<Kind>,
}

/// What the new archive will have, sorted by path.
pub(super) struct NewEntries {
    files: Vec<Member>,
    directories: Vec<String>,
}

impl NewEntries {
    pub fn has_file(&self, member: &str) -> bool {
        self.files.binary_search_by(|file| file.member.as_str().cmp(member)).is_ok()
    }

    pub fn has_directory(&self, name: &str) -> bool {
        self.directories.binary_search_by(|directory| directory.as_str().cmp(name)).is_ok()
    }

    fn sort(&mut self) {
        self.files.sort_by(|a, b| a.member.cmp(&b.member));
        self.directories.sort();
    }
}

impl<'a> OldEntries<'a> {
    fn of(archive: &'a Archive<'a>) -> Self {
        let files = archive.members.iter().map(|member| (member.name.as_str(), member));
        Self { files: files.collect(), directories: archive.all_directories() }
    }
}

impl Packer<'_> {
    pub(super) fn pack_archive(
        &self,
        original: OriginalFile<'_>,
        report: &mut Report,
    ) -> Result<Outcome, Problem> {
        let OriginalFile { name, bytes, place } = original;
        let path = self.root.join(name);
        let mut layers = self.context.open_original(bytes, place).at(&path)?;
        // The folder shows that it was opened.
        if layers.has_lookalike() && archive::Format::of(layers.content()).is_none() {
            layers = self.context.open_lookalike(bytes, place).at(&path)?;
        }
        let archive = match layers.archive().at(&path)? {
            Opening::Opened(archive) => archive,
            Opening::Plain => {
                let reason = scan::unsupported(layers.content());
                let cause = reason.map_or(Cause::FolderForPlainFile, Cause::FolderForClosedFile);
                return Err(cause.at(&path));
            }
            Opening::Closed(reason) => return Err(Cause::FolderForClosedFile(reason).at(&path)),
        };
        let has_tables = archive.format.layout().has_dependent_members;
        let packer = if has_tables { self.packing() } else { *self };
        let gathered =
            packer.gather(name, Some(&archive), Place::inside(&layers, &archive), report)?;
        if !gathered.is_changed {
            return Ok(Outcome::Unchanged);
        }
        let template = Template::Original(&archive);
        let Goal::Pack(spill) = self.goal else {
            if has_tables {
                self.report_dependents(name, template, &gathered, report)?;
            }
            return Ok(Outcome::Listed);
        };
        let content = self.assemble(name, template, gathered, spill, report)?;
        self.wrap_like_original(original, content, &layers, layers.stream_count(), report)
    }

    /// Packs what is in the folder `name`, whose files have this `place`, and reports how it
    /// differs from the `original`.
    pub fn gather(
        &self,
        name: &Path,
        original: Option<&Archive<'_>>,
        place: Place,
        report: &mut Report,
    ) -> Result<Gathered, Problem> {
        let old = original.map(OldEntries::of).unwrap_or_default();
        let neighbours = Neighbours::in_archive(self.path_of(name), original, place);
        let new = self.list(name, &old, &neighbours, report)?;
        let changes_before = report.changes.len();
        let outcomes = self.pack_members(&new.files, &old, &neighbours, report)?;
        for path in old.files.keys().filter(|path| !new.has_file(path)) {
            report.change(&name.join(path), ChangeKind::Removed, true);
        }
        if original.is_some_and(|archive| archive.format.layout().records_directories) {
            report_directories(name, &new.directories, &old, changes_before, report);
        }
        // A member that is taken as it is stored is not reported.
        let has_packed = outcomes.iter().any(|outcome| matches!(outcome, Outcome::Packed(_)));
        Ok(Gathered {
            files: new.files.into_iter().map(|file| file.member).zip(outcomes).collect(),
            directories: new.directories,
            is_changed: has_packed || report.changes.len() > changes_before,
        })
    }

    /// The entries of the archive for the folder `name`.
    fn list(
        &self,
        name: &Path,
        old: &OldEntries<'_>,
        neighbours: &Neighbours<'_>,
        report: &mut Report,
    ) -> Result<NewEntries, Problem> {
        let path = self.path_of(name);
        let folder = self.list_folder(&path, old, neighbours, report)?;
        let in_archive = |entry: &Path| match entry.to_str() {
            Some(_) => Ok(with_slashes(entry)),
            None => Err(Cause::NameNotUnicode.at(&path.join(entry))),
        };
        let member = |member: String, kind| Member { name: name.join(&member), member, kind };
        let mut new = NewEntries { files: Vec::new(), directories: Vec::new() };
        for directory in &folder.directories {
            new.directories.push(in_archive(directory)?);
        }
        for FolderFile { name: entry, kind } in &folder.files {
            new.files.push(member(in_archive(entry)?, Some(*kind)));
        }
        new.sort();

        let dropped = self.dropped_entries(&path, old, &new, neighbours.place)?;
        new.files.extend(dropped.archives.into_iter().map(|name| member(name.into(), None)));
        new.directories.extend(dropped.directories.into_iter().map(String::from));
        new.sort();
        Ok(new)
    }

    fn list_folder(
        &self,
        path: &Path,
        old: &OldEntries<'_>,
        neighbours: &Neighbours<'_>,
        report: &mut Report,
    ) -> Result<Folder, Problem> {
        let old_directories = old.directories.iter().map(Path::new);
        let names = OriginalNames::new(old.files.keys().map(Path::new), old_directories);
        let mut folder = Folder::list(path, &names, self.members)?;
        // An archive that lacked one of its files would look as if that had been removed.
        if let Some(Failed { name, cause }) = folder.failures.first() {
            return Err(cause.clone().at(&path.join(name)));
        }
        report.left_out.append(&mut folder.left_out);
        if self.members == Members::Opened {
            folder
                .close_new_archives(&names, |name| neighbours.is_archive(name, path, self.context));
            warnings::warn_of_new_folders(path, &folder, &names, report);
        } else {
            warnings::warn_of_opened_archives(path, &folder, &names, report);
        }
        Ok(folder)
    }

    /// The outcome of each of `files`, or else the problem with the first that fails.
    fn pack_members(
        &self,
        files: &[Member],
        old: &OldEntries<'_>,
        neighbours: &Neighbours<'_>,
        report: &mut Report,
    ) -> Result<Vec<Outcome>, Problem> {
        let held = AtomicU64::new(0);
        let pack = |file: &Member, report: &mut Report| {
            let Member { name, member, kind } = file;
            self.context.shared.run.check_cancelled()?;
            let outcome = match (old.files.get(member.as_str()), *kind) {
                (Some(old), kind) => {
                    let original = OriginalFile::member(name, old, neighbours.place);
                    let outcome = self.pack(original, kind, report);
                    // The members of a folder count for it.
                    if kind == Some(Kind::File) {
                        self.context.advance_repacking(old.data.len() as u64);
                    }
                    outcome
                }
                (None, Some(kind)) => {
                    self.add(NewFile { name, own_name: member.as_ref(), kind, neighbours }, report)
                }
                (None, None) => Ok(Outcome::Unchanged),
            };
            self.spill_if_many(outcome?, &held)
                .map_err(|cause| cause.at(&self.root.join(&file.name)))
        };
        self.context.shared.each(files, report, pack).into_iter().collect()
    }

    /// Moves a packed member to a temporary file, once its siblings have `held` too much memory.
    fn spill_if_many(&self, mut outcome: Outcome, held: &AtomicU64) -> Result<Outcome, Cause> {
        if let Goal::Pack(spill) = self.goal
            && let Outcome::Packed(data) = &mut outcome
            && let Data::Held(bytes) = data
            && held.fetch_add(bytes.len() as u64, Relaxed) > MAX_HELD
        {
            *data = Data::spilled(spill, |out| out.write_all(bytes)).map_err(writing_archive)?;
        }
        Ok(outcome)
    }
}

/// Reports the added and removed directories of the archive `name`. One is a change of its own
/// only where none of the changes from `first_change` on shows it.
fn report_directories(
    name: &Path,
    directories: &[String],
    old: &OldEntries<'_>,
    first_change: usize,
    report: &mut Report,
) {
    let changed_files = report.changes[first_change..].iter().map(|change| change.file.as_str());
    let shown: HashSet<_> = changed_files.flat_map(archive::parents).map(PathBuf::from).collect();
    let new: BTreeSet<_> = directories.iter().map(String::as_str).collect();
    for &directory in new.symmetric_difference(&old.directories) {
        let name = name.join(directory);
        if !shown.contains(&name) {
            let kind =
                if new.contains(directory) { ChangeKind::Added } else { ChangeKind::Removed };
            report.change(&name, kind, true);
        }
    }
}
