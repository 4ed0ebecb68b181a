//! The one extractor: writes an archive's members under a folder, and nowhere else.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use super::names::with_parents;
use super::types::{Archive, Member};
use crate::files::{Failed, Origin, Outputs, Stage, check_name, folded, walk_order};
use crate::parallel::{self, ThreadBudget};
use crate::problem::{Cause, Closed};

/// A thread takes this many members at a time, or fewer if they have this many bytes. Neighbours
/// share a directory, whose lock two threads would only fight over.
const BATCH_MEMBERS: usize = 32;
const BATCH_BYTES: usize = 64 << 10;

/// An archive's entries, sorted by how they can be written to a folder.
pub(crate) struct Extraction<'a> {
    /// Every directory to make, each after its parent.
    directories: BTreeSet<&'a str>,
    /// These can be written in any order.
    members: Vec<&'a Member<'a>>,
    /// Where case does not count, these have an earlier entry's name. That one has to win on every
    /// run, so they are written last.
    clashing: Vec<&'a Member<'a>>,
    /// Pairs of paths that differ in nothing but case, if at all.
    clashes: Vec<[&'a str; 2]>,
    /// The entries that may not be written.
    refused: Vec<(&'a str, Cause)>,
}

impl<'a> Extraction<'a> {
    pub fn of(archive: &'a Archive<'a>) -> Self {
        let mut refused = Vec::new();
        let mut recorded = Vec::new();
        for name in &archive.directories {
            match check_name(name) {
                Ok(()) => recorded.push(name.as_str()),
                Err(problem) => refused.push((name.as_str(), Cause::BadName(problem))),
            }
        }
        let mut accepted = Vec::new();
        let mut names = HashSet::with_capacity(archive.members.len());
        for member @ Member { name, offset, .. } in &archive.members {
            match check_name(name) {
                Ok(()) if names.insert(name) => accepted.push(member),
                Ok(()) => refused.push((name, Cause::SecondMember { offset: *offset })),
                Err(problem) => refused.push((name, Cause::BadName(problem))),
            }
        }
        let files = accepted.iter().map(|member| member.name.as_str());
        let directories = with_parents(files, recorded.into_iter());

        let mut clashes = Vec::new();
        let mut by_folded = HashMap::with_capacity(directories.len() + accepted.len());
        let mut earlier_spelling = |name: &'a str| by_folded.insert(folded(name), name);
        for &name in &directories {
            clashes.extend(earlier_spelling(name).map(|earlier| [earlier, name]));
        }
        let (clashing, members) = accepted.into_iter().partition(|&member| {
            let name = member.name.as_str();
            let Some(earlier) = earlier_spelling(name) else { return false };
            clashes.push(if directories.contains(name) { [name; 2] } else { [earlier, name] });
            true
        });
        Self { directories, members, clashing, clashes, refused }
    }

    /// How many files and directories it makes.
    pub fn entry_count(&self) -> u64 {
        (self.directories.len() + self.members.len() + self.clashing.len()) as u64
    }

    /// The members, in the order in which a walk of their folder meets them.
    pub fn sorted_members(&self) -> Vec<&'a Member<'a>> {
        let mut members = [&self.members[..], &self.clashing].concat();
        members.sort_by(|a, b| walk_order(&a.name, &b.name));
        members
    }

    /// How many bytes those files have.
    pub fn data_size(&self) -> u64 {
        self.members.iter().chain(&self.clashing).map(|member| member.data.len() as u64).sum()
    }

    /// Refuses an archive that no folder can stand for, entry for entry.
    pub fn check_complete(&self, ignores_case: bool) -> Result<(), Closed> {
        if let Some((name, cause)) = self.refused.first() {
            return Err(match *cause {
                Cause::BadName(problem) => Closed::BadName { member: name.to_string(), problem },
                _ => Closed::NameClash { members: [*name; 2].map(String::from) },
            });
        }
        match self.clashes.iter().find(|[first, second]| ignores_case || first == second) {
            Some(clash) => Err(Closed::NameClash { members: clash.map(String::from) }),
            None => Ok(()),
        }
    }

    /// Makes the directories under `root`, and returns those that failed.
    pub fn make_directories(&self, stage: &Stage, root: &Path) -> Vec<Failed> {
        let make = |name: &&str| {
            let cause = stage.directory(&root.join(name)).err()?;
            Some(Failed { name: name.into(), cause })
        };
        self.directories.iter().filter_map(make).collect()
    }

    /// Has `write` deal with each member on some thread. The results' order is always the same.
    pub fn write_members<T: Send>(
        &self,
        threads: &ThreadBudget,
        write: impl Fn(&Member<'_>) -> T + Sync,
    ) -> Vec<T> {
        let write_batch = |batch: &&[&Member<'_>]| -> Vec<T> {
            batch.iter().map(|member| write(member)).collect()
        };
        let mut results = parallel::map(threads, &batches(&self.members), write_batch);
        results.push(write_batch(&&self.clashing[..]));
        results.into_iter().flatten().collect()
    }

    /// Fills `folder` with the members as they are stored.
    ///
    /// Returns the entries that failed. The others are still written.
    pub fn fill(
        self,
        folder: &Path,
        origin: Origin<'_>,
        outputs: &Outputs<'_>,
        threads: &ThreadBudget,
    ) -> Result<Vec<Failed>, Cause> {
        let stage = Stage::new(folder)?;
        let unmade = self.make_directories(&stage, "".as_ref());
        let unwritten = self.write_members(threads, |Member { name, data, .. }| {
            let cause = stage.file(name.as_ref(), data, origin).err()?;
            Some(Failed { name: name.into(), cause })
        });
        let refused = self.refused.into_iter();
        let mut failures: Vec<_> =
            refused.map(|(name, cause)| Failed { name: name.into(), cause }).collect();
        failures.extend(unmade);
        failures.extend(unwritten.into_iter().flatten());
        failures.extend(stage.commit(outputs));
        Ok(failures)
    }
}

fn batches<'a, 'm>(members: &'a [&'m Member<'m>]) -> Vec<&'a [&'m Member<'m>]> {
    let mut count = 0;
    let mut bytes = 0;
    let is_last_of_batch = |member: &&Member<'_>| {
        count += 1;
        bytes += member.data.len();
        let is_full = count >= BATCH_MEMBERS || bytes >= BATCH_BYTES;
        if is_full {
            count = 0;
            bytes = 0;
        }
        is_full
    };
    members.split_inclusive(is_last_of_batch).collect()
}
