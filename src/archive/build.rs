//! Writing an archive whose members are at hand.

use std::collections::HashMap;

use super::listing::parse;
use super::table::Format;
use super::types::Archive;
use super::writing::{BuildOptions, Item, NewData, Plan, Template};
use crate::error::{Error, Result};
use crate::files::Location;
use crate::memory;

/// What to put in an archive. Paths are as [`Member::name`](super::Member::name) gives them.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Contents<'a> {
    /// Each file's path and bytes, in any order.
    pub files: Vec<(String, &'a [u8])>,
    /// Directories to keep even if they are empty, in the formats that record them.
    pub directories: Vec<String>,
}

impl<'a> From<&Archive<'a>> for Contents<'a> {
    fn from(archive: &Archive<'a>) -> Self {
        let files = archive.members.iter().map(|member| (member.name.clone(), member.data));
        Self { files: files.collect(), directories: archive.directories.clone() }
    }
}

/// An archive that has been read back and found to hold what it should.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Built {
    /// The archive. Only [`Opened::rebuild`](super::Opened::rebuild) compresses it.
    pub bytes: Vec<u8>,
    /// What a game may notice, such as a member whose index has moved, in words.
    pub warnings: Vec<String>,
}

/// Makes an archive from nothing. The same contents always give the same bytes.
pub fn build(format: Format, contents: &Contents<'_>, options: &BuildOptions) -> Result<Built> {
    let (built, _) = write(Template::New { format, options }, contents)?;
    Ok(built)
}

/// Makes an archive like `original`, which is uncompressed.
///
/// Whatever a game may rely on is kept: order, alignment, stored names, hashes, ids and flags.
/// In a DS ROM or a GameCube disc, the members that describe the others are updated too.
pub fn rebuild(original: &[u8], contents: &Contents<'_>) -> Result<Built> {
    let (built, _) = write(Template::Original(&parse(original)?), contents)?;
    Ok(built)
}

/// The archive, and the alignment that it has to be loaded on.
pub(super) fn write(template: Template<'_>, contents: &Contents<'_>) -> Result<(Built, u64)> {
    let members = template.original().map_or(&[][..], |original| &original.members);
    let old: HashMap<_, _> = members.iter().map(|member| (&member.name, member.data)).collect();
    let mut items = Vec::new();
    for (name, bytes) in &contents.files {
        let is_changed = old.get(name) != Some(bytes);
        items.push(Item { name, new: is_changed.then(|| NewData::in_memory(bytes).into()) });
    }
    let plan =
        Plan::new(template, &items, &contents.directories).map_err(Error::from_slice_reader)?;

    let mut bytes = Vec::new();
    memory::reserve(&mut bytes, plan.size as usize)?;
    plan.write(&mut bytes).map_err(Error::from_slice_reader)?;
    plan.verify(Location::Memory(&bytes)).map_err(Error::from_slice_reader)?;
    Ok((Built { bytes, warnings: plan.warnings }, plan.alignment))
}
