//! From a tree back to a game's files, in phases.
//!
//! 1. Survey the game, and pair its files with the tree's.
//! 2. Pack what has changed. Each result goes to the stage at once, and only its sizes are kept.
//! 3. Follow up: turn those sizes into edits of the tables that depend on them.
//! 4. Commit the stage. Every layer on it was verified as it was made, with its final contents.

use std::path::Path;

use super::context::{Context, Progress, Run};
use super::folder::Members;
use super::follow_up::Update;
use super::pack::{Goal, OriginalFile, Outcome, Packer};
use super::pairs::{Pair, Pairs};
use super::report::Report;
use super::sizes::SizeChange;
use super::target::Target;
use crate::files::{Bytes, Spill};
use crate::problem::{At, Problem};

/// Without a `target`, changes are only listed.
pub(crate) fn repack(run: Run<'_>, tree: &Path, source: &Path, target: Option<&Path>) -> Report {
    Report::of_run(|report| {
        let context = Context::survey(run, source, report)?;
        repack_surveyed(&context, tree, source, target, report)
    })
}

pub(super) fn repack_surveyed(
    context: &Context<'_>,
    tree: &Path,
    source: &Path,
    target: Option<&Path>,
    report: &mut Report,
) -> Result<(), Problem> {
    let options = context.run.options;
    let Pairs { mut files, directories } = Pairs::of(tree, &context.game, source, report)?;
    let target =
        target.map(|path| Target::new(path, &[tree, source], options.force)).transpose()?;
    match &target {
        Some(target) if options.all => target.make_directories(&directories)?,
        // What the tree lacks is unchanged, unless it is a table.
        _ => files
            .retain(|file| file.in_tree.is_some() || context.follow_up_for(&file.name).is_some()),
    }
    (context.run.progress)(Progress::Total(files.iter().filter_map(|file| file.in_game).sum()));

    let tables = context.tables_among(files.iter().map(|file| file.name.as_path()));
    let repacker =
        Repacker { context, tree, target: target.as_ref(), has_tables: !tables.is_empty() };
    let repack_or_report = |file: &Pair, update: Option<Update<'_>>, report: &mut Report| {
        repacker.repack(file, update, report).unwrap_or_else(|problem| {
            *report = Report::failed(problem);
            Vec::new()
        })
    };
    tables.pack_all(&files, report, repack_or_report, Vec::as_slice);

    if let Some(target) = target {
        target.commit(report);
    }
    Ok(())
}

/// Packs the game's files, and puts them on the target's stage.
struct Repacker<'a> {
    context: &'a Context<'a>,
    tree: &'a Path,
    target: Option<&'a Target<'a>>,
    has_tables: bool,
}

impl Repacker<'_> {
    /// Returns the sizes of all that has changed in `file`.
    fn repack(
        &self,
        file: &Pair,
        update: Option<Update<'_>>,
        report: &mut Report,
    ) -> Result<Vec<SizeChange>, Problem> {
        let name = file.name.as_path();
        let context = self.context.for_file(file.in_game.unwrap_or(0));
        // The result takes after the game's file, or after the tree's if it is new.
        let is_new = file.in_game.is_none();
        let path = if is_new { self.tree } else { &self.context.game.root }.join(name);
        let (bytes, metadata) = Bytes::read(&path).at(&path)?;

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
            feeds_table: false,
        };
        let packer = if self.has_tables { packer.feeding_table() } else { packer };
        let outcome = if is_new {
            packer.add(name, 0, report)
        } else {
            packer.pack(
                OriginalFile { name, bytes: &bytes, depth: 0 },
                file.in_tree,
                update,
                report,
            )
        };
        let outcome = context.conclude(&path, outcome)?;

        if let Some(target) = self.target {
            let written = match &outcome {
                Outcome::Packed(packed) if !is_new => {
                    target.write_edited(name, &packed.data, &metadata)
                }
                _ if is_new || self.context.run.options.all => {
                    target.write_copy(name, &bytes, &metadata)
                }
                _ => {
                    target.warn_if_stale(name, &bytes, report);
                    return Ok(Vec::new());
                }
            };
            written.at(&self.tree.join(name))?;
            report.done.push(name.into());
        }
        match outcome {
            Outcome::Packed(packed) => Ok(packed.sizes),
            Outcome::Unchanged | Outcome::Listed => Ok(Vec::new()),
        }
    }
}
