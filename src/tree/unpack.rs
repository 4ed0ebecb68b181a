//! From a game to a tree with nothing left packed: survey, unpack each file, commit.

use std::fs::Metadata;
use std::path::Path;

use super::context::{Context, FileContext, Progress, Run};
use super::report::Report;
use super::survey::GameFile;
use super::target::Target;
use crate::archive::{self, Archive, Extraction, Member};
use crate::error::Error;
use crate::files::{Bytes, Stage};
use crate::problem::{At, Closed, Opening, Problem};

/// What a file costs a disk besides its bytes, so that empty members count towards the limit.
const ENTRY_COST: u64 = 4096;

pub(crate) fn unpack(run: Run<'_>, source: &Path, target: &Path) -> Report {
    Report::of_run(|report| {
        let context = Context::survey(run, source, report)?;
        let game = &context.game;
        let target = Target::new(target, &[source], run.options.force)?;
        (run.progress)(Progress::Total(game.files.iter().map(|file| file.size).sum()));
        target.make_directories(&game.directories)?;
        context.each(&game.files, report, |file, report| {
            match unpack_file(&context, file, &target, report) {
                Ok(()) => report.done.push(file.name.clone()),
                Err(problem) => {
                    // A folder that lacked a member would be packed again without it.
                    target.stage.discard(&file.name);
                    *report = Report::failed(problem);
                }
            }
        });
        target.commit(report);
        Ok(())
    })
}

fn unpack_file(
    context: &Context<'_>,
    file: &GameFile,
    target: &Target<'_>,
    report: &mut Report,
) -> Result<(), Problem> {
    let path = context.game.root.join(&file.name);
    let context = context.for_file(file.size);
    target.check(&file.name).at(&path)?;
    let (bytes, metadata) = Bytes::read(&path).at(&path)?;
    let unpacker = Unpacker { context: &context, stage: &target.stage, metadata };
    context.conclude(&path, unpacker.unpack(&bytes, &file.name, 0, report))
}

/// Unpacks one of the source's files.
struct Unpacker<'a> {
    context: &'a FileContext<'a>,
    stage: &'a Stage,
    /// That file's, for everything in it to take after.
    metadata: Metadata,
}

impl Unpacker<'_> {
    /// Writes `bytes` as `name`: their content, or a folder of their members.
    fn unpack(
        &self,
        bytes: &[u8],
        name: &Path,
        depth: usize,
        report: &mut Report,
    ) -> Result<(), Problem> {
        let path = self.context.shared.game.root.join(name);
        let layers = self.context.open_original(bytes, depth).at(&path)?;
        report.warn_each(&path, layers.warnings());
        let archive = layers.archive().at(&path)?;
        let folder = match &archive {
            Opening::Plain => Opening::Plain,
            Opening::Closed(reason) => Opening::Closed(reason.clone()),
            Opening::Opened(archive) => self.plan_folder(archive).at(&path)?,
        };
        match folder {
            Opening::Plain => {}
            Opening::Closed(reason) => report.warn(&path, format!("stays a file: {reason}")),
            Opening::Opened(folder) => {
                return self.fill(&folder, name, layers.member_depth(), report);
            }
        }
        self.context.advance(bytes.len() as u64);
        self.stage.file(name, layers.content(), Some(&self.metadata)).at(&path)
    }

    /// An archive is opened only if a folder here can stand for it, and it can be put back.
    fn plan_folder<'a>(&self, archive: &'a Archive<'a>) -> Result<Opening<Extraction<'a>>, Error> {
        match archive::check_rebuilds(archive) {
            Ok(()) => {}
            Err(error) if error.is_out_of_memory() => return Err(error),
            Err(error) => return Ok(Opening::Closed(Closed::NotRebuildable(error))),
        }
        let extraction = Extraction::of(archive);
        Ok(match extraction.check_complete(self.stage) {
            Ok(()) => Opening::Opened(extraction),
            Err(reason) => Opening::Closed(reason),
        })
    }

    /// Makes the folder `name`, and unpacks each member into it.
    fn fill(
        &self,
        folder: &Extraction<'_>,
        name: &Path,
        depth: usize,
        report: &mut Report,
    ) -> Result<(), Problem> {
        let path = self.context.shared.game.root.join(name);
        let cost = ENTRY_COST * folder.entry_count() + folder.data_size();
        self.context.budget.spend(cost).at(&path)?;
        self.stage.directory(name).at(&path)?;
        if let Some(failed) = folder.make_directories(self.stage, name).into_iter().next() {
            return Err(failed.cause.at(&path));
        }
        let unpack_member = |member: &Member<'_>| {
            Report::of(|own| self.unpack(member.data, &name.join(&member.name), depth, own))
        };
        let results = folder.write_members(self.context.shared.run.threads, unpack_member);
        report.append_each(results).into_iter().collect()
    }
}
