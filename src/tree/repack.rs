//! From a tree back to a game's files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::data::{Data, Spill};
use super::doubts;
use super::folder::{Source, check_kind, entries, is_litter};
use super::pack::Packer;
use super::report::{ChangeKind, Report, about};
use super::run::{Progress, Run};
use super::target::Target;
use crate::files::{Bytes, FileId, describe, folded};

/// One of the game's files, old or new.
#[derive(Clone, Copy, Default)]
struct Job {
    /// Its size, if the source has it.
    old: Option<u64>,
    /// Whether it is a folder, if the tree has it.
    new: Option<bool>,
}

/// Without a `target`, changes are only listed.
pub(crate) fn repack(run: &Run<'_>, tree: &Path, source: &Path, target: Option<&Path>) -> Report {
    let mut report = Report::default();
    repack_tree(run, tree, source, target, &mut report)
        .unwrap_or_else(|error| report.errors.push(error));
    report
}

fn repack_tree(
    run: &Run<'_>,
    tree: &Path,
    path: &Path,
    target: Option<&Path>,
    report: &mut Report,
) -> Result<(), String> {
    let source = Source::list(path, report)?;
    let mut jobs = Jobs::new(tree, &source);
    jobs.add("".as_ref(), report)?;
    jobs.warn(&source, path, report);
    let target =
        target.map(|target| Target::new(target, &[tree, path], run.options.force)).transpose()?;
    let copies_all = run.options.all && target.is_some();
    if let Some(target) = target.as_ref().filter(|_| copies_all) {
        jobs.directories.iter().try_for_each(|name| target.directory(name))?;
    }
    let jobs: Vec<_> =
        jobs.all.into_iter().filter(|(_, job)| copies_all || job.new.is_some()).collect();
    (run.progress)(Progress::ToDo(jobs.iter().filter_map(|(_, job)| job.old).sum()));
    run.each(&jobs, report, |(name, job), report| {
        if let Err(error) =
            repack_file(run, [tree, &source.root], name, *job, target.as_ref(), report)
        {
            *report = Report::failed(error);
        }
    });
    target.into_iter().for_each(|target| target.commit(report));
    Ok(())
}

fn repack_file(
    run: &Run<'_>,
    [tree, source]: [&Path; 2],
    name: &Path,
    job: Job,
    target: Option<&Target<'_>>,
    report: &mut Report,
) -> Result<(), String> {
    let account = run.account(job.old.unwrap_or(0));
    let path = if job.old.is_some() { source } else { tree }.join(name);
    let (bytes, metadata) = Bytes::read(&path).map_err(|error| about(&path, describe(&error)))?;
    let packed = match (job.old, job.new) {
        (Some(_), Some(is_folder)) => {
            let spill = target.map(|target| Spill(target.stage.path(), Some(&metadata)));
            let packer = Packer { run, root: tree, account: &account, spill, is_nested: true };
            let packed = packer.pack(name, is_folder, &bytes, 0, report);
            account.check().map_err(|problem| about(&path, problem)).and(packed)?
        }
        (None, _) => {
            report.change(name, ChangeKind::Added, false);
            None
        }
        (_, None) => None,
    };
    let is_wanted = packed.is_some() || job.old.is_none() || run.options.all;
    let Some(target) = target else { return Ok(()) };
    if !is_wanted {
        target.warn_if_stale(name, &bytes, report);
        return Ok(());
    }
    let write = || {
        target.check(name)?;
        target.directory(name.parent().unwrap_or("".as_ref()))?;
        match packed {
            None => target.stage.file(name, &bytes, Some(&metadata)),
            Some(Data::Spilled(file)) => target.stage.adopt(name, &file),
            Some(data) => data
                .with(|bytes| target.stage.edited_file(name, bytes, &metadata))
                .map_err(|error| describe(&error))?,
        }
    };
    write().map_err(|problem| about(&tree.join(name), problem))?;
    report.done.push(name.into());
    Ok(())
}

/// Pairs the tree's entries with the source's.
struct Jobs<'a> {
    tree: &'a Path,
    all: BTreeMap<PathBuf, Job>,
    directories: BTreeSet<PathBuf>,
    /// The source's paths, as a file system that ignores case sees them.
    by_folded: BTreeMap<String, &'a Path>,
}

impl<'a> Jobs<'a> {
    fn new(tree: &'a Path, source: &'a Source) -> Self {
        let paths = source.files.iter().map(|(name, _)| name).chain(&source.directories);
        Self {
            tree,
            all: source
                .files
                .iter()
                .map(|(name, size)| (name.clone(), Job { old: Some(*size), new: None }))
                .collect(),
            directories: source.directories.iter().cloned().collect(),
            by_folded: paths.map(|path| (folded(&path.to_string_lossy()), &**path)).collect(),
        }
    }

    /// Warns of a tree that does not seem to have come from the `source` at `path`.
    fn warn(&self, source: &Source, path: &Path, report: &mut Report) {
        let is_paired = self.all.values().any(|job| job.old.is_some() && job.new.is_some());
        let shown = path.display();
        if !source.files.is_empty() && !is_paired && report.errors.is_empty() {
            let question = "is it the folder that was unpacked into?";
            report.warn(self.tree, [format!("it has none of the files of {shown}: {question}")]);
        } else if path.is_file() && self.all.len() > 1 {
            let warning =
                format!("it holds more than {shown}; the rest count as new, and stay unpacked");
            report.warn(self.tree, [warning]);
        } else {
            let old: BTreeSet<_> = source.directories.iter().collect();
            let added = self.directories.iter().filter(|new| !old.contains(new));
            let files = source.files.iter().map(|(name, _)| &**name);
            doubts::warn_of_folders(self.tree, added.map(|name| &**name), files, report);
        }
    }

    fn add(&mut self, directory: &Path, report: &mut Report) -> Result<(), String> {
        for (entry, kind) in entries(&self.tree.join(directory))? {
            let mut name = directory.join(&entry);
            let path = self.tree.join(&name);
            if !self.all.contains_key(&name) && !self.directories.contains(&name) {
                let spelling = self.by_folded.get(&folded(&name.to_string_lossy()));
                match spelling.filter(|old| FileId::is_same(&self.tree.join(old), &path)) {
                    Some(&old) => name = old.into(),
                    None if is_litter(&entry) => continue,
                    None => {}
                }
            }
            let added = check_kind(&path, kind).and_then(|()| {
                if kind.is_dir() && !self.all.contains_key(&name) {
                    self.directories.insert(name.clone());
                    return self.add(&name, report);
                }
                if self.directories.contains(&name) {
                    return Err(about(&path, "is a file, but the original is a directory"));
                }
                self.all.entry(name.clone()).or_default().new = Some(kind.is_dir());
                Ok(())
            });
            if let Err(error) = added {
                // Copying the original in its place would hide the failure.
                self.all.retain(|other, _| !other.starts_with(&name));
                report.errors.push(error);
            }
        }
        Ok(())
    }
}
