//! From a tree back to a game's files, in phases.
//!
//! 1. Survey the game, and pair its files with the tree's.
//! 2. Pack what has changed. Each result goes to the stage at once, and only its sizes are kept.
//! 3. Follow up: turn those sizes into edits of the tables that depend on them.
//! 4. Commit the stage. Every layer on it was verified as it was made, with its final contents.

use std::collections::BTreeSet;
use std::path::Path;

use super::context::{Context, Progress, Run};
use super::folder::Members;
use super::follow_up::Update;
use super::neighbours::Neighbours;
use super::options::Options;
use super::pack::{Goal, NewFile, OriginalFile, Outcome, Packed, Packer};
use super::pairs::{Pair, Pairs};
use super::report::Report;
use super::selection::Selection;
use super::sizes::SizeChange;
use super::stale;
use super::target::Target;
use crate::archive;
use crate::files::{Bytes, Data, FileId, Kind, Spill, directory_of};
use crate::problem::{At, Problem, Refusal};

/// Without a `target`, changes are only listed.
pub(crate) fn repack(run: Run<'_>, tree: &Path, source: &Path, target: Option<&Path>) -> Report {
    Report::of_run(|report| {
        // A file that was left out of the survey would pass for new.
        let context = Context::survey(run, source, &Selection::new(&Options::default()), report)?;
        repack_surveyed(&context, tree, target, report)
    })
}

pub(super) fn repack_surveyed(
    context: &Context<'_>,
    tree: &Path,
    target: Option<&Path>,
    report: &mut Report,
) -> Result<(), Problem> {
    let Context { run, game, .. } = context;
    let neighbours = &Neighbours::in_game(game);
    let Pairs { files, directories } = Pairs::of(tree, context, neighbours, report)?;
    let (tables, mut files): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| file.follow_up.is_some());
    let new_target = |path| {
        // The files beside a single one are the game's too.
        if game.source.is_file() && FileId::is_same(path, directory_of(&game.source)) {
            return Err(Problem::of_output(Refusal::HoldsInput(game.source.clone()).of(path)));
        }
        Target::new(path, &[tree, &game.source], run.options.force)
    };
    let target = target.map(new_target).transpose()?;
    match &target {
        Some(target) if run.options.all => target.make_directories(&directories)?,
        // What the tree lacks is unchanged.
        _ => files.retain(|file| file.in_tree.is_some()),
    }
    let sizes = files.iter().chain(&tables).filter_map(|file| file.in_game);
    (run.progress)(Progress::Total(sizes.sum()));

    let has_tables = !tables.is_empty();
    let repacker = Repacker { context, tree, neighbours, target: target.as_ref(), has_tables };
    let repack_each = |files: &[Pair], changes: &[SizeChange], report: &mut Report| {
        context.each(files, report, |file, report| {
            repacker.repack(file, changes, report).unwrap_or_else(|problem| {
                *report = Report::failed(problem);
                Repacked::Failed
            })
        })
    };
    let mut results = repack_each(&files, &[], report);
    let changes: Vec<_> = results.iter().flat_map(Repacked::sizes).cloned().collect();
    let table_results = repack_each(&tables, &changes, report);

    if let Some(target) = target {
        for (table, result) in tables.iter().zip(&table_results) {
            if matches!(result, Repacked::Failed) {
                withhold_dependents(table, &changes, &target, tree, report);
            }
        }
        results.extend(table_results);
        let results = files.iter().chain(&tables).zip(&results);
        let dealt_with = results.filter(|(_, result)| !matches!(result, Repacked::NotNeeded));
        stale::warn_of_leftovers(&target, game, dealt_with.map(|(file, _)| &*file.name), report);
        target.commit(report);
    }
    Ok(())
}

/// Takes those of the `changes` off the stage that would break the game without their `table`.
fn withhold_dependents(
    table: &Pair,
    changes: &[SizeChange],
    target: &Target<'_>,
    tree: &Path,
    report: &mut Report,
) {
    let Some(follow_up) = table.follow_up else { return };
    let names = changes.iter().map(|change| &change.name);
    let withheld: BTreeSet<_> =
        names.filter(|name| (follow_up.is_needed_by)(&table.name, name)).collect();
    report.done.retain(|name| !withheld.contains(name));
    for name in withheld {
        target.stage.discard(name);
        let warning =
            format!("it is not written, since {} has to go with it", table.name.display());
        report.warn(&tree.join(name), warning);
    }
}

/// What became of one of the game's files.
enum Repacked {
    /// It has not changed, and was not asked for.
    NotNeeded,
    /// With the sizes of all that has changed in it.
    Done(Vec<SizeChange>),
    Failed,
}

impl Repacked {
    fn sizes(&self) -> &[SizeChange] {
        if let Self::Done(sizes) = self { sizes } else { &[] }
    }
}

/// Packs the game's files, and puts them on the target's stage.
struct Repacker<'a, 'old> {
    context: &'a Context<'a>,
    tree: &'a Path,
    neighbours: &'a Neighbours<'old>,
    target: Option<&'a Target<'a>>,
    has_tables: bool,
}

impl Repacker<'_, '_> {
    /// A table follows the `changes` to the other files.
    fn repack(
        &self,
        file: &Pair,
        changes: &[SizeChange],
        report: &mut Report,
    ) -> Result<Repacked, Problem> {
        let name = file.name.as_path();
        let in_game = self.context.game.root.join(name);
        let context = self.context.for_file(&in_game, file.in_game.unwrap_or(0));
        // The result takes after the game's file, or after the tree's if it is new.
        let is_new = file.in_game.is_none();
        let path = if is_new { self.tree } else { &self.context.game.root }.join(name);
        let metadata = path.metadata().at(&path)?;

        let goal = match self.target {
            Some(target) => {
                Goal::Pack(Spill { directory: Some(target.stage.path()), input: Some(&metadata) })
            }
            None => Goal::List,
        };
        let packer = Packer {
            context: &context,
            root: self.tree,
            goal,
            members: Members::Opened,
            feeds_table: self.has_tables,
        };
        let packer = if self.has_tables { packer.packing() } else { packer };
        let mut original_bytes = None;
        let outcome = if is_new {
            let kind = file.in_tree.unwrap_or(Kind::File);
            packer.add(NewFile { name, own_name: name, kind, neighbours: self.neighbours }, report)
        } else {
            let bytes = original_bytes.insert(Bytes::read(&path).at(&path)?.0);
            let original = OriginalFile { name, bytes, place: self.context.place_of(name) };
            let outcome = match file.follow_up {
                Some(follow_up) if file.in_tree != Some(Kind::Directory) => {
                    let game = &self.context.game;
                    let update = Update { follow_up, game, tree: self.tree, changes };
                    packer.pack_table(original, file.in_tree.is_some(), update, report)
                }
                _ => packer.pack(original, file.in_tree, report),
            };
            stale::warn_if_game_is_newer(self.tree, &self.context.game, name, &metadata, report);
            outcome
        };
        let outcome = context.conclude(&path, outcome)?;
        if !is_new && matches!(outcome, Outcome::Packed(_)) && self.target.is_some() {
            archive::check_editable(name).at(&self.tree.join(name))?;
        }

        if let Some(target) = self.target {
            let written = match (&outcome, original_bytes) {
                (Outcome::Packed(Packed { data: Data::File(_), .. }), None) => {
                    target.write_copy(name, &Bytes::read(&path).at(&path)?.0, &metadata)
                }
                (Outcome::Packed(packed), _) => target.write_edited(name, &packed.data, &metadata),
                (_, Some(bytes)) if self.context.run.options.all => {
                    target.write_copy(name, &bytes, &metadata)
                }
                _ => return Ok(Repacked::NotNeeded),
            };
            written.at(&self.tree.join(name))?;
            report.done.push(name.into());
        }
        Ok(Repacked::Done(match outcome {
            Outcome::Packed(packed) => packed.sizes,
            Outcome::Unchanged | Outcome::Listed => Vec::new(),
        }))
    }
}
