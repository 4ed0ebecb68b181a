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
use super::report::{ChangeKind, Report};
use super::sizes::SizeChange;
use crate::archive::{Layers, Member, Trust};
use crate::files::{Bytes, Data, Kind, Spill};
use crate::format::Sizes;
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
    /// Whether one of the game's tables depends on the sizes of these files.
    pub feeds_table: bool,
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
    Packed(Packed),
}

pub(super) struct Packed {
    pub data: Data,
    /// Those of all that changed within it, and then its own.
    pub sizes: Vec<SizeChange>,
}

/// A file's new content, before its streams are put around it.
pub(super) struct Unwrapped {
    pub data: Data,
    /// Those of `data`. They differ if it came with some of its streams.
    sizes: Sizes,
    /// What it has to be loaded on.
    alignment: u64,
    /// Those of all that changed within it.
    inner_sizes: Vec<SizeChange>,
}

impl Outcome {
    pub fn sizes(&self) -> &[SizeChange] {
        match self {
            Self::Unchanged | Self::Listed => &[],
            Self::Packed(packed) => &packed.sizes,
        }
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

    fn take_as_it_is(&self, name: &Path, old: Option<Sizes>) -> Result<Outcome, Problem> {
        let path = self.root.join(name);
        let new = if self.feeds_table {
            let (bytes, _) = Bytes::read(&path).at(&path)?;
            self.context.open_edited(&bytes, Trust::None).at(&path)?.sizes()
        } else {
            Sizes::unopened(path.metadata().at(&path)?.len())
        };
        let sizes = vec![SizeChange { name: name.into(), old, new: Some(new) }];
        Ok(Outcome::Packed(Packed { data: Data::File(path), sizes }))
    }

    /// Reports a member that its archive's folder lacks.
    fn remove(&self, member: OriginalFile<'_>, report: &mut Report) -> Result<SizeChange, Problem> {
        let OriginalFile { name, bytes, place } = member;
        report.change(name, ChangeKind::Removed, true);
        let old = if self.feeds_table {
            self.context.open_original(bytes, place).at(&self.root.join(name))?.sizes()
        } else {
            Sizes::unopened(bytes.len() as u64)
        };
        Ok(SizeChange { name: name.into(), old: Some(old), new: None })
    }

    /// Packs `content` in the first `count` of the streams that `name` had, which are `layers`.
    pub fn wrap(
        &self,
        name: &Path,
        content: Unwrapped,
        layers: &Layers<'_>,
        count: usize,
        report: &mut Report,
    ) -> Result<Packed, Problem> {
        let Unwrapped { mut data, sizes: mut new, alignment, inner_sizes: mut sizes } = content;
        if count > 0 {
            let path = self.path_of(name);
            let context = self.context.shared.for_encoding();
            let wrap = |bytes: &[u8]| layers.wrap(bytes, count, alignment, context);
            let wrapped = data.location().with_bytes(wrap).at(&path)?.at(&path)?;
            report.warn_each(&path, wrapped.warnings);
            new.stored = wrapped.bytes.len() as u64;
            data = Data::Held(wrapped.bytes);
        }
        sizes.push(SizeChange { name: name.into(), old: Some(layers.sizes()), new: Some(new) });
        Ok(Packed { data, sizes })
    }

    /// Where `name` is in the tree. The empty name is the top.
    fn path_of(&self, name: &Path) -> PathBuf {
        if name.as_os_str().is_empty() { self.root.into() } else { self.root.join(name) }
    }
}
