//! From a game to a tree with nothing left packed.

use std::fs::Metadata;
use std::path::Path;

use super::folder::{Known, Source};
use super::layers::Layers;
use super::report::{Report, about};
use super::run::{Account, Progress, Run};
use super::target::Target;
use crate::archive::{self, Archive};
use crate::files::{Bytes, Stage, check_name, describe};

/// What a file costs a disk besides its bytes, so that empty members count towards the limit.
const ENTRY_COST: u64 = 4096;

pub(crate) fn unpack(run: &Run<'_>, source: &Path, target: &Path) -> Report {
    let mut report = Report::default();
    unpack_source(run, source, target, &mut report)
        .unwrap_or_else(|error| report.errors.push(error));
    report
}

fn unpack_source(
    run: &Run<'_>,
    path: &Path,
    target: &Path,
    report: &mut Report,
) -> Result<(), String> {
    let source = Source::list(path, report)?;
    let target = Target::new(target, &[path], run.options.force)?;
    (run.progress)(Progress::ToDo(source.files.iter().map(|(_, size)| size).sum()));
    source.directories.iter().try_for_each(|name| target.directory(name))?;
    run.each(&source.files, report, |(name, size), report| {
        let (path, account) = (source.root.join(name), run.account(*size));
        let outcome = target.check(name).map_err(|problem| about(&path, problem)).and_then(|()| {
            let (bytes, metadata) =
                Bytes::read(&path).map_err(|error| about(&path, describe(&error)))?;
            let file = Unpacker {
                run,
                stage: &target.stage,
                root: &source.root,
                metadata,
                account: &account,
            };
            file.put(&bytes, name, 0, report)
        });
        // Which member met the limit first depends on timing.
        match account.check().map_err(|problem| about(&path, problem)).and(outcome) {
            Ok(()) => report.done.push(name.clone()),
            Err(error) => {
                // A folder that lacked a member would be packed again without it.
                target.stage.discard(name);
                *report = Report::failed(error);
            }
        }
    });
    target.commit(report);
    Ok(())
}

/// Unpacks one of the source's files.
struct Unpacker<'a> {
    run: &'a Run<'a>,
    stage: &'a Stage,
    root: &'a Path,
    metadata: Metadata,
    account: &'a Account<'a>,
}

impl Unpacker<'_> {
    /// Writes `bytes` as `name`: their content, or a folder of their members.
    fn put(
        &self,
        bytes: &[u8],
        name: &Path,
        depth: usize,
        report: &mut Report,
    ) -> Result<(), String> {
        self.account.check()?;
        let layers = Layers::peel(bytes, depth, self.account.limit).reversible();
        self.account.spend(
            layers.decoded_size() + if layers.is_over_limit() { self.account.limit } else { 0 },
        )?;
        let archive = layers.archive().map_err(|error| error.to_string());
        let archive = archive.and_then(|archive| {
            archive.map(|archive| self.checked(layers.content(), archive)).transpose()
        });
        let stays = archive.as_ref().err().map(|reason| format!("stays a file: {reason}"));
        if stays.is_some() || layers.warnings().next().is_some() {
            report.warn(&self.root.join(name), layers.warnings().chain(&stays));
        }
        let failed = |problem| about(&self.root.join(name), problem);
        let Ok(Some(archive)) = archive else {
            self.account.advance(bytes.len() as u64);
            return self.stage.file(name, layers.content(), Some(&self.metadata)).map_err(failed);
        };

        let known = Known::of(&archive);
        let entries = (known.files.len() + known.directories.len()) as u64;
        self.account.spend(
            ENTRY_COST * entries + known.files.values().map(|data| data.len() as u64).sum::<u64>(),
        )?;
        self.stage.directory(name).map_err(failed)?;
        known
            .directories
            .iter()
            .try_for_each(|inner| self.stage.directory(&name.join(inner)))
            .map_err(failed)?;
        let put = |member: &archive::Member<'_>, report: &mut Report| {
            self.put(member.data, &name.join(&member.name), layers.depth, report)
        };
        self.run.each(&archive.members, report, put).into_iter().collect()
    }

    /// `archive`, if a folder here can stand for it and it can be put back.
    fn checked<'a>(&self, file: &[u8], archive: Archive<'a>) -> Result<Archive<'a>, String> {
        archive::check_rebuilds(file, &archive).map_err(|error| error.to_string())?;
        let known = Known::of(&archive);
        for name in known.files.keys().chain(&known.directories) {
            check_name(name).map_err(|problem| format!("member {name}: {problem}"))?;
        }
        let mut clashes: Vec<_> =
            known.by_folded().into_values().filter(|names| names.len() > 1).collect();
        clashes.sort();
        let ignores_case = !clashes.is_empty() && self.stage.ignores_case();
        for mut names in clashes {
            names.sort_unstable();
            if let Some(pair) = names.windows(2).find(|pair| ignores_case || pair[0] == pair[1]) {
                return Err(format!(
                    "members {} and {} would have one name here",
                    pair[0], pair[1]
                ));
            }
        }
        Ok(archive)
    }
}
