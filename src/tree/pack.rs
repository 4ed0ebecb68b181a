//! Packs one file or folder of a tree like the bytes that it came from.

use std::collections::{BTreeSet, HashSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::data::{Data, MAX_HELD, Spill};
use super::doubts;
use super::folder::{Known, Members};
use super::layers::Layers;
use super::report::{ChangeKind, Report, about};
use super::run::{Account, Run};
use crate::archive::{self, Archive, Basis, BuildOptions, Item};
use crate::files::{Bytes, describe};

pub(super) struct Packer<'a> {
    pub run: &'a Run<'a>,
    /// The top of the tree. Names count from here.
    pub root: &'a Path,
    pub account: &'a Account<'a>,
    /// `None` when changes are only listed.
    pub spill: Option<Spill<'a>>,
    /// Whether members are layers to be packed in turn, rather than taken as they are.
    pub is_nested: bool,
}

/// A folder's files, each with its new bytes unless it is unchanged, and its directories.
struct Gathered {
    files: Vec<(String, Option<Data>)>,
    directories: Vec<String>,
    is_changed: bool,
}

impl Packer<'_> {
    /// The new bytes for `name`, which came from `old`. `None` if nothing in it has changed.
    pub fn pack(
        &self,
        name: &Path,
        is_folder: bool,
        old: &[u8],
        depth: usize,
        report: &mut Report,
    ) -> Result<Option<Data>, String> {
        let path = self.root.join(name);
        let new = (!is_folder)
            .then(|| Bytes::read(&path))
            .transpose()
            .map_err(|error| about(&path, describe(&error)))?;
        let new = new.as_ref().map(|(bytes, _)| &**bytes);
        if new == Some(old) {
            return Ok(None);
        }
        if !self.is_nested {
            return Ok(Some(Data::File(path)));
        }
        let layers = Layers::peel(old, depth, self.account.limit).reversible();
        self.account.spend(layers.decoded_size()).map_err(|problem| about(&path, problem))?;
        let Some(new) = new else {
            let archive = layers.archive().map_err(|error| {
                about(&path, format!("is a folder, but the original does not open: {error}"))
            })?;
            let archive = archive
                .ok_or_else(|| about(&path, "is a folder, but the original is not an archive"))?;
            let gathered = self.gather(name, Some(&archive), layers.depth, report)?;
            if !gathered.is_changed || self.spill.is_none() {
                return Ok(gathered.is_changed.then_some(Data::File(path)));
            }
            let (data, alignment) =
                self.assemble(&path, Basis::Like(layers.content(), &archive), gathered, report)?;
            return self.wrap(&path, data, &layers, layers.count(), alignment, report).map(Some);
        };
        if layers.holds(new) {
            return Ok(None);
        }
        report.change(name, ChangeKind::Modified, depth > 0);
        let is_plain = layers.count() == 0 && archive::Format::of(old).is_none();
        if self.spill.is_none() || is_plain {
            return Ok(Some(Data::File(path)));
        }
        let new = Layers::peel(new, 0, self.account.limit);
        let lacking = layers.lacking_from(&new).map_err(|error| about(&path, error))?;
        report.warn(&path, doubts::of_replacement(&layers, &new, lacking, self.run.context()));
        drop(new);
        self.wrap(&path, Data::File(path.clone()), &layers, lacking, 1, report).map(Some)
    }

    /// Packs `data` in the first `count` of the original's streams.
    fn wrap(
        &self,
        path: &Path,
        data: Data,
        layers: &Layers<'_>,
        count: usize,
        alignment: u64,
        report: &mut Report,
    ) -> Result<Data, String> {
        if count == 0 {
            return Ok(data);
        }
        let mut warnings = Vec::new();
        let wrapped = data.with(|content| {
            layers.wrap(content, count, alignment, self.run.context(), &mut warnings)
        });
        report.warn(path, warnings);
        wrapped
            .map_err(|error| about(path, describe(&error)))?
            .map(Data::Held)
            .map_err(|error| about(path, error))
    }

    fn gather(
        &self,
        name: &Path,
        old: Option<&Archive<'_>>,
        depth: usize,
        report: &mut Report,
    ) -> Result<Gathered, String> {
        let known = old.map(Known::of).unwrap_or_default();
        let Members { files, directories } =
            Members::list(&self.root.join(name), &known, self.is_nested)?;
        if self.is_nested {
            let added = directories.iter().filter(|new| !known.directories.contains(&new[..]));
            let old = known.files.keys().map(Path::new);
            doubts::warn_of_folders(&self.root.join(name), added.map(Path::new), old, report);
        }
        let (changes_before, held) = (report.changes.len(), AtomicU64::new(0));
        let packed = self.run.each(&files, report, |(member, is_folder), report| {
            let name = name.join(member);
            let Some(old) = known.files.get(&member[..]) else {
                report.change(&name, ChangeKind::Added, true);
                return Ok(Some(Data::File(self.root.join(name))));
            };
            let packed = self.pack(&name, *is_folder, old, depth, report);
            self.account.advance(if *is_folder { 0 } else { old.len() as u64 });
            match (packed?, self.spill) {
                (Some(Data::Held(bytes)), Some(spill))
                    if held.fetch_add(bytes.len() as u64, Relaxed) > MAX_HELD =>
                {
                    let spilled = Data::written(false, 0, spill, |out| out.write_all(&bytes));
                    spilled
                        .map(Some)
                        .map_err(|error| about(&self.root.join(name), describe(&error)))
                }
                (packed, _) => Ok(packed),
            }
        });
        let files = files
            .into_iter()
            .zip(packed)
            .map(|((name, _), data)| Ok((name, data?)))
            .collect::<Result<Vec<_>, String>>()?;

        for gone in known
            .files
            .keys()
            .filter(|old| files.binary_search_by(|(new, _)| new[..].cmp(old)).is_err())
        {
            report.change(&name.join(gone), ChangeKind::Removed, true);
        }
        if old.is_some_and(|old| old.format.records_directories()) {
            // A directory is a change of its own only where no file shows it.
            let above = report.changes[changes_before..]
                .iter()
                .flat_map(|change| archive::parents(&change.file));
            let shown: HashSet<_> = above.map(PathBuf::from).collect();
            let now: BTreeSet<_> = directories.iter().map(String::as_str).collect();
            for &directory in now
                .symmetric_difference(&known.directories)
                .filter(|&directory| !shown.contains(&name.join(directory)))
            {
                let kind =
                    if now.contains(directory) { ChangeKind::Added } else { ChangeKind::Removed };
                report.change(&name.join(directory), kind, true);
            }
        }
        Ok(Gathered { files, directories, is_changed: report.changes.len() > changes_before })
    }

    /// Writes the archive and reads it back. Also gives the alignment that its new members need.
    fn assemble(
        &self,
        path: &Path,
        basis: Basis<'_>,
        gathered: Gathered,
        report: &mut Report,
    ) -> Result<(Data, u64), String> {
        let Gathered { files, directories, .. } = gathered;
        let item = |(name, data): &(String, Option<Data>)| {
            let content = data
                .as_ref()
                .map(Data::content)
                .transpose()
                .map_err(|error| about(&path.join(name), describe(&error)))?;
            Ok(Item { name: name.clone(), content })
        };
        let items = files.iter().map(item).collect::<Result<Vec<_>, String>>()?;
        let plan =
            archive::plan(basis, &items, &directories).map_err(|error| about(path, error))?;
        let (original, known) = match basis {
            Basis::Like(file, archive) => (file, Known::of(archive)),
            Basis::New(..) => Default::default(),
        };
        // Runs `read` on a file's bytes, new or old.
        let with =
            |index: usize, read: &mut dyn FnMut(&[u8]) -> io::Result<bool>| match &files[index] {
                (_, Some(data)) => data.with(read)?,
                (name, None) => read(known.files[&name[..]]),
            };
        let failed = |error: io::Error| {
            about(path, format!("cannot write the archive: {}", describe(&error)))
        };
        let spill = self.spill.unwrap_or(Spill(self.root, None));
        let data = Data::written(plan.size <= MAX_HELD, plan.size, spill, |out| {
            plan.write(original, out, |index, out| {
                with(index, &mut |bytes| out.write_all(bytes).map(|()| true)).map(drop)
            })
        })
        .map_err(failed)?;
        let holds = |index, member: &archive::Member<'_>| {
            with(index, &mut |bytes| {
                Ok(bytes.len() == member.data.len() && data.has_at(member.offset, bytes))
            })
            .unwrap_or(false)
        };
        data.with(|result| archive::verify(result, &plan, holds))
            .map_err(failed)?
            .map_err(|error| about(path, error))?;
        report.warn(path, &plan.warnings);
        Ok((data, plan.alignment))
    }
}

/// What one archive is made after.
pub(crate) enum Model<'a> {
    New(archive::Format, &'a BuildOptions),
    /// An archive, and whether to wrap the result in the streams that it was in.
    Like(&'a Layers<'a>, &'a Archive<'a>, bool),
}

/// Makes one archive of `folder`, whose files are taken as they are. A large one waits in `spill`.
pub(crate) fn pack_folder(
    run: &Run<'_>,
    folder: &Path,
    model: &Model<'_>,
    spill: &Path,
) -> Result<(Data, Report), String> {
    let (account, mut report) = (
        run.account(if let Model::Like(layers, ..) = model {
            layers.content().len() as u64
        } else {
            0
        }),
        Report::default(),
    );
    let packer = Packer {
        run,
        root: folder,
        account: &account,
        spill: Some(Spill(spill, None)),
        is_nested: false,
    };
    let (basis, old) = match *model {
        Model::New(format, options) => (Basis::New(format, options), None),
        Model::Like(layers, archive, _) => (Basis::Like(layers.content(), archive), Some(archive)),
    };
    let gathered = packer.gather("".as_ref(), old, 1, &mut report)?;
    let (mut data, alignment) = packer.assemble(folder, basis, gathered, &mut report)?;
    if let Model::Like(layers, _, true) = model {
        data = packer.wrap(folder, data, layers, layers.count(), alignment, &mut report)?;
    }
    Ok((data, report))
}
