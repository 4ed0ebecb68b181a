//! All that a layer is opened and packed with: the game around it, the limits, the threads and
//! the progress.

use std::fs::Metadata;
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;

use super::follow_up::{self, FollowUp};
use super::options::Options;
use super::progress::{Progress, Share};
use super::report::Report;
use super::selection::Selection;
use super::survey::Game;
use crate::archive::{self, Archive, DictionarySearch, Layers, Mismatch, Trust};
use crate::budget::ExpansionBudget;
use crate::ds_code::{Code, Storage};
use crate::files::{Bytes, Origin};
use crate::format::{self, entries};
use crate::level::EncodeContext;
use crate::parallel::{self, ThreadBudget};
use crate::problem::{At, Cause, Opening, Problem};

/// What a caller gives a run.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub options: &'a Options,
    pub threads: &'a ThreadBudget,
    pub dictionaries: &'a DictionarySearch<'a>,
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

impl Run<'_> {
    /// Once this has failed, it always does.
    pub(super) fn check_cancelled(&self) -> Result<(), Problem> {
        match &self.options.cancel {
            Some(cancel) if cancel.load(Relaxed) => Err(Problem::CANCELLED),
            _ => Ok(()),
        }
    }
}

/// A run, and what it has learned of the game before it opens any file.
pub(super) struct Context<'a> {
    pub run: Run<'a>,
    pub game: Game,
    pub follow_ups: &'static [FollowUp],
}

impl<'a> Context<'a> {
    /// The first phase of every run on a game.
    pub fn survey(
        run: Run<'a>,
        source: &Path,
        selection: &Selection<'_>,
        report: &mut Report,
    ) -> Result<Self, Problem> {
        Ok(Self {
            run,
            game: Game::survey(run, source, selection, report)?,
            follow_ups: follow_up::chosen(run.options),
        })
    }

    /// For one archive whose members are not opened, so that nothing is known of their content.
    pub fn without_game(run: Run<'a>) -> Self {
        Self { run, game: Game::default(), follow_ups: &[] }
    }

    /// That of the game's own file `name`.
    pub fn place_of(&self, name: &Path) -> Place {
        Place::LOOSE.with_storage(self.game.code.get(name).copied())
    }

    pub fn for_encoding(&self) -> EncodeContext<'a> {
        EncodeContext::new(self.run.options.level, self.run.threads)
    }

    /// Starts the work on the source's file at `path`, which has `size` bytes.
    pub fn for_file<'f>(&'f self, path: &'f Path, size: u64) -> FileContext<'f> {
        FileContext {
            progress: Share::new(size, self.run.progress),
            ..self.for_look_at(path, size)
        }
    }

    /// The same for a file that is only looked into, which counts as no progress.
    pub fn for_look_at<'f>(&'f self, path: &'f Path, size: u64) -> FileContext<'f> {
        let budget = ExpansionBudget::new(size, self.run.options.no_limit);
        FileContext { shared: self, path, budget, progress: Share::new(0, self.run.progress) }
    }

    /// Runs `work` on each item on any thread, and adds what each reports to `report` in order.
    pub fn each<I: Sync, T: Send>(
        &self,
        items: &[I],
        report: &mut Report,
        work: impl Fn(&I, &mut Report) -> T + Sync,
    ) -> Vec<T> {
        let reported = |item: &I| Report::of_one(|own| work(item, own));
        report.append_each(parallel::map(self.run.threads, items, reported))
    }
}

/// Where a file lies in a game.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// How many layers lie around it.
    depth: usize,
    /// The archive that it is a member of.
    archive: Option<archive::Format>,
    /// Whether it is compressed, if the tables around it say so.
    storage: Option<Storage>,
}

impl Place {
    /// That of the game's own files.
    pub const LOOSE: Self = Self { depth: 0, archive: None, storage: None };

    /// That of the members of an `archive`, which is the content of `layers`.
    pub fn inside(layers: &Layers<'_>, archive: &Archive<'_>) -> Self {
        Self { depth: layers.member_depth(), archive: Some(archive.format), storage: None }
    }

    /// That of the members of an archive that is made on its own.
    pub fn in_single(format: archive::Format) -> Self {
        Self { depth: 1, archive: Some(format), storage: None }
    }

    /// That of one file there.
    pub fn with_storage(self, storage: Option<Storage>) -> Self {
        Self { storage, ..self }
    }

    pub fn is_member(self) -> bool {
        self.archive.is_some()
    }
}

/// The context of one of the source's files, and of every layer in it.
pub(super) struct FileContext<'a> {
    pub shared: &'a Context<'a>,
    /// Where the file is in the game, or would be. Its dictionaries are near that.
    pub path: &'a Path,
    pub budget: ExpansionBudget,
    pub progress: Share<'a>,
}

impl FileContext<'_> {
    /// Opens the streams around one of the game's files or members, as far as they can be put back.
    pub fn open_original<'b>(&self, bytes: &'b [u8], place: Place) -> Result<Layers<'b>, Cause> {
        if let Some(storage) = place.storage {
            let layers = Layers::open_code(Code { bytes, storage }, place.depth, &self.budget);
            return layers.map_err(|error| self.budget.cause_of(error));
        }
        let is_expected = |format: &format::Format| match place.archive {
            Some(archive) => archive.layout().expects(format),
            None => !format.is(&entries::lxp::FORMAT) || self.shared.game.is_level5(),
        };
        Ok(self.open(bytes, place.depth, Trust::Expected(&is_expected))?.reversible())
    }

    /// The same as version 0.2.0 did it, which took every lookalike for a stream.
    pub fn open_lookalike<'b>(&self, bytes: &'b [u8], place: Place) -> Result<Layers<'b>, Cause> {
        Ok(self.open(bytes, place.depth, Trust::All)?.reversible())
    }

    /// Opens the streams around a file of the tree, which the user may have packed already. It is
    /// an input of its own, with its own limit.
    pub fn open_edited<'b>(&self, bytes: &'b [u8], trust: Trust<'_>) -> Result<Layers<'b>, Cause> {
        self.shared.for_look_at(self.path, bytes.len() as u64).open(bytes, 0, trust)
    }

    /// For a file of the tree that is stored as it is, in the place of the `old` one.
    pub fn mismatch(&self, old: &Layers<'_>, new: &[u8]) -> Result<Option<Mismatch>, Cause> {
        let budget = ExpansionBudget::new(new.len() as u64, self.shared.run.options.no_limit);
        let dictionaries = self.shared.run.dictionaries.near(Some(self.path));
        Mismatch::of(old, new, &budget, &dictionaries).map_err(|error| budget.cause_of(error))
    }

    fn open<'b>(
        &self,
        bytes: &'b [u8],
        depth: usize,
        trust: Trust<'_>,
    ) -> Result<Layers<'b>, Cause> {
        let dictionaries = self.shared.run.dictionaries.near(Some(self.path));
        let layers = Layers::open(bytes, depth, &self.budget, &dictionaries, trust);
        layers.map_err(|error| self.budget.cause_of(error))
    }

    /// The archive that `layers` hold, if that opens, and the place of its members.
    pub fn archive_in<'b>(
        &self,
        layers: &'b Layers<'_>,
    ) -> Result<Option<(Archive<'b>, Place)>, Cause> {
        let Opening::Opened(archive) = layers.archive()? else { return Ok(None) };
        // Members may share bytes, so going through all of them could take without end.
        self.budget.charge(archive.members.iter().map(|member| member.data.len() as u64).sum())?;
        let place = Place::inside(layers, &archive);
        Ok(Some((archive, place)))
    }

    /// Whether `bytes` start like an archive, compressed or not. Only a little is decoded.
    pub fn is_archive(&self, bytes: &[u8]) -> bool {
        archive::is_archive_with(bytes, &self.shared.run.dictionaries.near(Some(self.path)))
    }

    /// The `outcome` of the work on the file at `path`, unless that went over the limit.
    ///
    /// Which member met the limit first depends on timing, so the whole file takes the blame.
    pub fn conclude<T>(&self, path: &Path, outcome: Result<T, Problem>) -> Result<T, Problem> {
        self.budget.check().map_err(|error| self.budget.cause_of(error)).at(path)?;
        outcome
    }

    /// That of a file which is written for this one.
    pub fn origin<'f>(&'f self, bytes: Option<&'f Bytes>, metadata: &'f Metadata) -> Origin<'f> {
        Origin {
            metadata: Some(metadata),
            mapping: bytes.and_then(Bytes::mapping),
            progress: None,
            cancel: self.shared.run.options.cancel.as_deref(),
        }
    }

    /// Counts `bytes` that were compared or written. Each is half of the work on an archive.
    pub fn advance_repacking(&self, bytes: u64) {
        self.progress.advance(bytes / 2);
    }
}
