//! Goes down through one of a game's files, to every file that its tree has.
//!
//! Unpacking, listing and reading differ only in what they do with those.

use std::path::Path;

use super::context::{FileContext, Place};
use super::progress::Share;
use super::report::{ClosedFiles, Report};
use super::selection::Selection;
use crate::archive::{self, Archive, Extraction, Layers, Member};
use crate::error::Error;
use crate::problem::{At, Cause, Closed, Opening, Problem};
use crate::scan;

/// What a file costs a disk besides its bytes, so that empty members count towards the limit.
const ENTRY_COST: u64 = 4096;

/// A file of the tree.
pub(super) struct Leaf<'a> {
    pub name: &'a Path,
    pub bytes: &'a [u8],
    /// The formats of the streams and archives around it, the outermost first.
    pub layers: &'a [&'static str],
    pub closed: Option<Closed>,
}

pub(super) trait Visitor: Sync {
    /// Is given an archive before its members.
    fn folder(&self, _name: &Path, _archive: &Extraction<'_>) -> Result<(), Cause> {
        Ok(())
    }

    /// `progress` is for work that takes a while.
    fn file(&self, leaf: Leaf<'_>, progress: &Share<'_>) -> Result<(), Cause>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Route {
    /// To every file, on any thread.
    Whole,
    /// To the selected files, on any thread.
    Selected,
    /// To the selected files one by one, in sorted order.
    SelectedInOrder,
}

pub(super) struct Descent<'a> {
    pub context: &'a FileContext<'a>,
    pub selection: &'a Selection<'a>,
    pub route: Route,
    /// Whether two names that differ only in case cannot both be in the tree.
    pub ignores_case: bool,
    pub visitor: &'a dyn Visitor,
}

/// One of the game's files, or a member at any depth.
#[derive(Clone, Copy)]
struct Stored<'a> {
    name: &'a Path,
    bytes: &'a [u8],
    place: Place,
    around: &'a [&'static str],
}

impl Descent<'_> {
    /// Goes through the game's file `name`.
    pub fn through(&self, name: &Path, bytes: &[u8], report: &mut Report) -> Result<(), Problem> {
        let place = self.context.shared.place_of(name);
        let outcome = self.open(Stored { name, bytes, place, around: &[] }, report);
        self.context.conclude(&self.context.shared.game.root.join(name), outcome)
    }

    fn open(&self, file: Stored<'_>, report: &mut Report) -> Result<(), Problem> {
        let Stored { name, bytes, place, around } = file;
        self.context.shared.run.check_cancelled()?;
        if self.route != Route::Whole && !self.selection.may_reach(name) {
            return Ok(());
        }
        let path = self.context.shared.game.root.join(name);
        if self.selection.keeps(name) {
            return self.reach(file, Leaf { name, bytes, layers: around, closed: None }).at(&path);
        }
        let layers = self.context.open_original(bytes, place).at(&path)?;
        report.warn_each(&path, layers.warnings());
        let mut formats = around.to_vec();
        for format in layers.format_names() {
            formats.push(format);
            report.count_opened(format, 1);
        }

        let closed = match layers.archive().at(&path)? {
            Opening::Plain => scan::unsupported(layers.content()),
            Opening::Closed(reason) => Some(reason),
            Opening::Opened(archive) => match self.plan_folder(&archive).at(&path)? {
                Ok(folder) => {
                    formats.push(archive.format.name());
                    report.count_opened(archive.format.name(), 1);
                    let place = Place::inside(&layers, &archive);
                    return self.enter(name, &folder, place, &formats, report);
                }
                Err(reason) => Some(reason),
            },
        };
        if let Some(reason) = &closed {
            report_closed(&path, &layers, reason, report);
        }
        let leaf = Leaf { name, bytes: layers.content(), layers: &formats, closed };
        self.reach(file, leaf).at(&path)
    }

    /// Gives the visitor the `leaf` that `file` has become.
    fn reach(&self, file: Stored<'_>, leaf: Leaf<'_>) -> Result<(), Cause> {
        let progress = self.context.progress.split_off(file.bytes.len() as u64);
        // The selection is asked on every route, since it notes which patterns have matched.
        if self.selection.has_file(leaf.name) || self.route == Route::Whole {
            self.visitor.file(leaf, &progress)?;
        }
        Ok(())
    }

    /// An archive is opened only if a folder can stand for it, and it can be put back.
    fn plan_folder<'a>(
        &self,
        archive: &'a Archive<'a>,
    ) -> Result<Result<Extraction<'a>, Closed>, Error> {
        match archive::check_rebuilds(archive) {
            Ok(()) => {}
            Err(error) if error.is_out_of_memory() => return Err(error),
            Err(error) => return Ok(Err(Closed::NotRebuildable(error))),
        }
        let extraction = Extraction::of(archive);
        Ok(extraction.check_complete(self.ignores_case).map(|()| extraction))
    }

    /// Goes through the members of the archive `name`.
    fn enter(
        &self,
        name: &Path,
        folder: &Extraction<'_>,
        place: Place,
        around: &[&'static str],
        report: &mut Report,
    ) -> Result<(), Problem> {
        let path = self.context.shared.game.root.join(name);
        let cost = ENTRY_COST * folder.entry_count() + folder.data_size();
        self.context.budget.charge(cost).at(&path)?;
        self.visitor.folder(name, folder).at(&path)?;

        let open = |member: &Member<'_>, report: &mut Report| {
            let name = &name.join(&member.name);
            let place = place.with_storage(member.storage);
            self.open(Stored { name, bytes: member.data, place, around }, report)
        };
        if self.route == Route::SelectedInOrder {
            return folder.sorted_members().into_iter().try_for_each(|member| open(member, report));
        }
        let threads = self.context.shared.run.threads;
        let results =
            folder.write_members(threads, |member| Report::of_one(|own| open(member, own)));
        report.append_each(results).into_iter().collect()
    }
}

/// A format that is never opened is only counted, and so is a frame without its dictionary. Any
/// other file is named too, with its own reason.
fn report_closed(path: &Path, layers: &Layers<'_>, reason: &Closed, report: &mut Report) {
    let kind = if let Closed::Unsupported { kind, .. } = reason {
        kind
    } else {
        if !reason.lacks_dictionary() {
            report.warn(path, format!("stays a file: {reason}"));
        }
        match layers.closed_format() {
            Some(format) => format.name(),
            None => archive::Format::of(layers.content()).map_or("unknown", archive::Format::name),
        }
    };
    let reason = reason.clone();
    report.count_closed(ClosedFiles { kind, count: 1, example: path.into(), reason });
}
