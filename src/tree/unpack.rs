//! From a game to a tree with nothing left packed: survey, unpack each file, commit.

use std::collections::HashSet;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::again::Earlier;
use super::context::{Context, Run};
use super::descent::{Descent, Leaf, Route, Visitor};
use super::progress::{Progress, Share};
use super::report::Report;
use super::selection::Selection;
use super::survey::{Game, GameFile};
use super::target::Target;
use crate::archive::Extraction;
use crate::files::{Bytes, FileId, Origin, Stage, folded_path};
use crate::problem::{At, Cause, Problem, Refusal};

/// `filled` has the folders in `target` that other sources of the same run have become.
pub(crate) fn unpack(
    run: Run<'_>,
    source: &Path,
    target: &Path,
    filled: &HashSet<FileId>,
) -> Report {
    Report::of_run(|report| {
        let selection = &Selection::new(run.options);
        let context = &Context::survey(run, source, selection, report)?;
        let game = &context.game;
        let target = Target::new(target, &[source], run.options.force)?;
        (run.progress)(Progress::Total(game.files.iter().map(|file| file.size).sum()));
        let directories: Vec<_> =
            game.directories.iter().filter(|name| selection.has_folder(name)).collect();
        target.make_directories(&directories)?;

        let ignores_case = target.stage.ignores_case();
        let clashing = if ignores_case { clashing_files(game) } else { HashSet::new() };
        let unpacker =
            Unpacker { context, selection, target: &target, filled, ignores_case, clashing };
        context.each(&game.files, report, |file, report| {
            if let Err(problem) = unpacker.unpack(file, report) {
                *report = Report::failed(problem);
            }
        });
        run.check_cancelled()?;
        selection.report_unmatched(source, report);
        if selection.is_everything() || !report.done.is_empty() || !directories.is_empty() {
            target.commit(report);
        }
        Ok(())
    })
}

/// The files whose name a directory or an earlier file has, where case does not count.
fn clashing_files(game: &Game) -> HashSet<&Path> {
    let mut taken: HashSet<_> = game.directories.iter().map(|name| folded_path(name)).collect();
    let names = game.files.iter().map(|file| file.name.as_path());
    names.filter(|name| !taken.insert(folded_path(name))).collect()
}

struct Unpacker<'a> {
    context: &'a Context<'a>,
    selection: &'a Selection<'a>,
    target: &'a Target<'a>,
    filled: &'a HashSet<FileId>,
    ignores_case: bool,
    clashing: HashSet<&'a Path>,
}

impl Unpacker<'_> {
    /// Puts one of the game's files on the stage, whole or not at all.
    fn unpack(&self, file: &GameFile, report: &mut Report) -> Result<(), Problem> {
        let GameFile { name, path, size } = file;
        self.context.run.check_cancelled()?;
        let context = &self.context.for_file(path, *size);
        let (bytes, metadata) = Bytes::read_in_turn(path).at(path)?;
        if !self.holds_selected(file, &bytes, report)? {
            return Ok(());
        }
        if self.clashing.contains(name.as_path()) {
            return Err(Refusal::JustWritten.of(&self.target.path.join(name)).at(path));
        }
        self.target.check_apart_from_inputs(name).at(path)?;
        if !self.selection.is_everything() {
            self.target.make_parent_of(name).at(path)?;
        }

        let stage = &self.target.stage;
        let earlier = Earlier::of(self.target, name);
        let origin = context.origin(Some(&bytes), &metadata);
        let writer = Writer { stage, origin, earlier: earlier.as_ref(), has_folder: false.into() };
        let Self { selection, ignores_case, .. } = *self;
        let descent =
            Descent { context, selection, route: Route::Whole, ignores_case, visitor: &writer };
        let outcome = descent.through(name, &bytes, report);
        let has_folder = writer.has_folder.into_inner();
        match (outcome, earlier) {
            (Ok(()), Some(earlier)) if !earlier.gives_way(self.filled, report) => {
                stage.discard(name)
            }
            (Ok(()), _) => report.done.push(name.clone()),
            (Err(problem), _) => {
                // A folder that lacked a member would be packed again without it.
                if has_folder {
                    stage.discard(name);
                }
                return Err(problem);
            }
        }
        Ok(())
    }

    /// Whether the selection has `file` or something in it. That takes a search of its own, since
    /// the file has to be written whole.
    fn holds_selected(
        &self,
        file: &GameFile,
        bytes: &[u8],
        report: &mut Report,
    ) -> Result<bool, Problem> {
        let Self { selection, ignores_case, .. } = *self;
        if selection.has_file(&file.name) {
            return Ok(true);
        }
        let is_found = AtomicBool::new(false);
        let visitor = &|_: Leaf<'_>| is_found.store(true, Relaxed);
        let context = &self.context.for_look_at(&file.path, file.size);
        let descent = Descent { context, selection, route: Route::Selected, ignores_case, visitor };
        let (outcome, searched) = Report::of(|own| descent.through(&file.name, bytes, own));
        outcome?;
        let is_found = is_found.into_inner();
        if !is_found {
            // What stayed closed may hold a match.
            report.append(Report { opened: Default::default(), ..searched });
        }
        Ok(is_found)
    }
}

/// Writes what is in one of the game's files.
struct Writer<'a> {
    stage: &'a Stage,
    origin: Origin<'a>,
    earlier: Option<&'a Earlier<'a>>,
    /// Whether that file has become a folder on the stage.
    has_folder: AtomicBool,
}

impl Visitor for Writer<'_> {
    fn folder(&self, name: &Path, archive: &Extraction<'_>) -> Result<(), Cause> {
        // A file system may take two names for one by rules of its own.
        self.stage.new_directory(name)?;
        self.has_folder.store(true, Relaxed);
        match archive.make_directories(self.stage, name).into_iter().next() {
            Some(failed) => Err(failed.cause),
            None => Ok(()),
        }
    }

    fn file(&self, Leaf { name, bytes, .. }: Leaf<'_>, progress: &Share<'_>) -> Result<(), Cause> {
        if self.earlier.is_some_and(|earlier| earlier.compare(name, bytes)) {
            return Ok(());
        }
        let progress = |count| progress.advance(count);
        self.stage.file(name, bytes, Origin { progress: Some(&progress), ..self.origin })
    }
}
