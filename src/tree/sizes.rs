//! The sizes that the follow-ups are given.
//!
//! They are measured on a file's final bytes, beside its original. So it makes no difference whether
//! it was packed here, or came finished from another program. What is compressed here is measured
//! just before, while both contents are at hand, so that neither has to be decoded again.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::context::{FileContext, Place};
use crate::archive::Layers;
use crate::ds_code::Code;
use crate::format::Sizes;
use crate::parallel::lock;
use crate::problem::{At, Closed, Problem};

/// One of the game's files that is changed or new.
pub(super) struct ChangedFile {
    pub name: PathBuf,
    /// Its own, and then those of all that changed within it. Empty if no table depends on it.
    pub sizes: Vec<SizeChange>,
}

/// A file or member that is new, or whose bytes have changed, whether or not their number has.
pub(super) struct SizeChange {
    /// Its path from the top of the tree.
    pub name: PathBuf,
    /// Its path in its archive, if it is in one.
    pub member: Option<String>,
    /// The format of its outermost stream, as it was or else as it is.
    pub stream: Option<&'static str>,
    /// `None` if it was added.
    pub old: Option<Measured>,
    pub new: Measured,
    /// Why nothing is known of what is in it now.
    pub closed: Option<Closed>,
}

#[derive(Clone, Copy)]
pub(super) struct Measured {
    pub sizes: Sizes,
    /// Of its content.
    crc32: u32,
}

impl Measured {
    pub fn of(layers: &Layers<'_>) -> Self {
        Self { sizes: layers.sizes(), crc32: crc32fast::hash(layers.content()) }
    }

    pub fn has_content_of(self, other: Self) -> bool {
        (self.sizes.decoded, self.crc32) == (other.sizes.decoded, other.crc32)
    }
}

/// The bytes that a file or member had, if it is not new, and those that it has.
#[derive(Clone, Copy)]
struct Versions<'a> {
    name: &'a Path,
    member: Option<&'a str>,
    place: Place,
    old: Option<&'a [u8]>,
    new: &'a [u8],
}

/// Measures one of the game's files.
#[derive(Default)]
pub(super) struct Measurer {
    /// The changes in each file or member that was measured before it was compressed.
    early: Mutex<HashMap<PathBuf, Vec<SizeChange>>>,
}

impl Measurer {
    /// Measures the new `content` of `name`, which is about to be put in all the `old` one's streams.
    pub fn measure_content(
        &self,
        context: &FileContext<'_>,
        name: &Path,
        place: Place,
        old: &Layers<'_>,
        content: &[u8],
    ) -> Result<(), Problem> {
        let size = old.content().len() + content.len();
        let context = context.shared.for_look_at(context.path, size as u64);
        let file = Versions { name, member: None, place, old: None, new: content };
        let changes = self.compare_opened(&context, file, Some(old))?;
        lock(&self.early).insert(name.into(), changes);
        Ok(())
    }

    /// All that differs between the `old` and the `new` bytes of the game's file `name`.
    pub fn measure(
        &self,
        context: &FileContext<'_>,
        name: &Path,
        old: Option<&[u8]>,
        new: &[u8],
    ) -> Result<Vec<SizeChange>, Problem> {
        let size = old.map_or(0, <[u8]>::len) + new.len();
        let context = context.shared.for_look_at(context.path, size as u64);
        let file = Versions { name, member: None, place: context.shared.place_of(name), old, new };
        self.compare(&context, file)
    }

    /// The change in a `file`, and then those within it.
    fn compare(
        &self,
        context: &FileContext<'_>,
        file: Versions<'_>,
    ) -> Result<Vec<SizeChange>, Problem> {
        if let Some(mut changes) = lock(&self.early).remove(file.name) {
            changes[0].member = file.member.map(String::from);
            changes[0].new.sizes.stored = file.new.len() as u64;
            return Ok(changes);
        }
        let path = &context.shared.game.root.join(file.name);
        let old =
            file.old.map(|old| context.open_original(old, file.place)).transpose().at(path)?;
        if let Some(old) = &old
            && let Some(code) = old.code()
        {
            return Ok(vec![compare_code(file, old, code).at(path)?]);
        }
        self.compare_opened(context, file, old.as_ref())
    }

    /// The same where the `old` version has been opened.
    fn compare_opened(
        &self,
        context: &FileContext<'_>,
        file: Versions<'_>,
        old: Option<&Layers<'_>>,
    ) -> Result<Vec<SizeChange>, Problem> {
        let path = &context.shared.game.root.join(file.name);
        let new = context.open_original(file.new, file.place).at(path)?;
        let mut changes = vec![SizeChange {
            name: file.name.into(),
            member: file.member.map(String::from),
            stream: old.into_iter().chain([&new]).flat_map(Layers::format_names).next(),
            old: old.map(Measured::of),
            new: Measured::of(&new),
            closed: new.closed().cloned(),
        }];

        let Some((archive, place)) = context.archive_in(&new).at(path)? else { return Ok(changes) };
        let old_archive = old.map(|old| context.archive_in(old)).transpose().at(path)?;
        let old_members = old_archive.iter().flatten().flat_map(|(archive, _)| &archive.members);
        let old_members: HashMap<_, _> = old_members.map(|old| (&old.name, old.data)).collect();
        for member in &archive.members {
            let old = old_members.get(&member.name).copied();
            if old != Some(member.data) {
                let name = &file.name.join(&member.name);
                let versions =
                    Versions { name, member: Some(&member.name), place, old, new: member.data };
                changes.extend(self.compare(context, versions)?);
            }
        }
        Ok(changes)
    }
}

/// The game's tables say how the `old` code is stored, but the new may be stored otherwise.
fn compare_code(
    file: Versions<'_>,
    old: &Layers<'_>,
    code: Code<'_>,
) -> Result<SizeChange, crate::Error> {
    let sizes = code.sizes_of_replacement(file.new)?;
    Ok(SizeChange {
        name: file.name.into(),
        member: None,
        stream: old.format_names().next(),
        old: Some(Measured::of(old)),
        new: Measured { sizes, crc32: crc32fast::hash(file.new) },
        closed: None,
    })
}
