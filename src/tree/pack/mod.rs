//! The second phase: packs one file or folder of a tree like the bytes that it came from, from the
//! inside out. Each layer is opened again and compared as soon as it is made.

mod archive;
mod assemble;
mod code;
mod empty;
mod file;
mod new;
mod new_archive;
mod table;

use std::path::{Path, PathBuf};

pub(super) use self::new::NewFile;
use super::context::{FileContext, Place};
use super::folder::Members;
use super::report::Report;
use super::sizes::Measurer;
use crate::archive::{Layers, Member};
use crate::files::{Data, Kind, Spill};
use crate::problem::{At, Problem};

/// What is said of a file that describes others, and has had to change with them.
const FOLLOWS_EDITS: &str = "it is updated to match the edits";

#[derive(Clone, Copy)]
pub(super) struct Packer<'a> {
    pub context: &'a FileContext<'a>,
    /// The top of the tree. Names count from here.
    pub root: &'a Path,
    pub goal: Goal<'a>,
    pub members: Members,
    /// There is one if a table depends on the sizes in the file being packed.
    pub measurer: Option<&'a Measurer>,
}

#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    /// Only to report what has changed.
    List,
    Pack(Spill<'a>),
}

/// One of the game's files, or a member at any depth, as it was.
#[derive(Clone, Copy)]
pub(super) struct OriginalFile<'a> {
    /// Its path from the top of the tree.
    pub name: &'a Path,
    pub bytes: &'a [u8],
    pub place: Place,
}

impl<'a> OriginalFile<'a> {
    /// For a `member` of an archive whose members have this `place`.
    fn member(name: &'a Path, member: &Member<'a>, place: Place) -> Self {
        Self { name, bytes: member.data, place: place.with_storage(member.storage) }
    }
}

pub(super) enum Outcome {
    Unchanged,
    /// It has changed, and the goal was only to list that.
    Listed,
    Packed(Data),
}

/// A file's new content, before its streams are put around it.
pub(super) struct Unwrapped {
    pub data: Data,
    /// What it has to be loaded on.
    alignment: u64,
}

/// For content that is no archive made here.
impl From<Data> for Unwrapped {
    fn from(data: Data) -> Self {
        Self { data, alignment: 1 }
    }
}

impl Packer<'_> {
    /// The packer for files that a table depends on. Even a listing has to pack those, since only
    /// their new sizes show whether the table changes.
    pub fn packing(self) -> Self {
        match self.goal {
            Goal::List => Self { goal: Goal::Pack(Spill::default()), ..self },
            Goal::Pack(_) => self,
        }
    }

    /// Packs what the tree has for `original`, which is of this `kind`, or nothing.
    pub fn pack(
        &self,
        original: OriginalFile<'_>,
        kind: Option<Kind>,
        report: &mut Report,
    ) -> Result<Outcome, Problem> {
        match kind {
            Some(Kind::Directory) => self.pack_archive(original, report),
            Some(Kind::File) => self.pack_file(original, report),
            None => Ok(Outcome::Unchanged),
        }
    }

    fn take_as_it_is(&self, name: &Path) -> Outcome {
        Outcome::Packed(Data::File(self.root.join(name)))
    }

    /// Packs `content` in the first `count` of the `original`'s streams, which are `layers`.
    fn wrap_like_original(
        &self,
        original: OriginalFile<'_>,
        content: Unwrapped,
        layers: &Layers<'_>,
        count: usize,
        report: &mut Report,
    ) -> Result<Outcome, Problem> {
        let OriginalFile { name, place, .. } = original;
        // With fewer streams, the content came with some of its own, and is measured as a whole.
        if let Some(measurer) = self.measurer
            && count > 0
            && count == layers.stream_count()
        {
            let measure =
                |bytes: &[u8]| measurer.measure_content(self.context, name, place, layers, bytes);
            content.data.location().with_bytes(measure).at(&self.path_of(name))??;
        }
        self.wrap(name, content, layers, count, report).map(Outcome::Packed)
    }

    /// Packs `content` in the first `count` streams of `layers`: those that `name` had, or a model's.
    pub fn wrap(
        &self,
        name: &Path,
        content: Unwrapped,
        layers: &Layers<'_>,
        count: usize,
        report: &mut Report,
    ) -> Result<Data, Problem> {
        let Unwrapped { data, alignment } = content;
        if count == 0 {
            return Ok(data);
        }
        let path = self.path_of(name);
        let context = self.context.shared.for_encoding();
        let wrap = |bytes: &[u8]| layers.wrap(bytes, count, alignment, context);
        let wrapped = data.location().with_bytes(wrap).at(&path)?.at(&path)?;
        report.warn_each(&path, wrapped.warnings);
        Ok(Data::Held(wrapped.bytes))
    }

    /// Where `name` is in the tree. The empty name is the top.
    fn path_of(&self, name: &Path) -> PathBuf {
        if name.as_os_str().is_empty() { self.root.into() } else { self.root.join(name) }
    }
}
