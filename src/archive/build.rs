//! Writing an archive whose members are at hand.

use std::collections::HashMap;

use super::layouts::{parse, plan, verify};
use super::types::{Archive, Format};
use super::writing::{Basis, BuildOptions, Content, Item};
use crate::error::{Error, Result};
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
    /// The archive, uncompressed.
    pub bytes: Vec<u8>,
    /// What a game may notice, such as a member whose index has moved, in words.
    pub warnings: Vec<String>,
}

/// Makes an archive from nothing. The same contents always give the same bytes.
pub fn build(format: Format, contents: &Contents<'_>, options: &BuildOptions) -> Result<Built> {
    write(Basis::New(format, options), &[], HashMap::new(), contents)
}

/// Makes an archive like `original`, which is uncompressed.
///
/// Whatever a game may rely on is kept: order, alignment, stored names, hashes, ids and flags.
pub fn rebuild(original: &[u8], contents: &Contents<'_>) -> Result<Built> {
    let archive = parse(original)?;
    let old = archive.members.iter().map(|member| (&member.name[..], member.data)).collect();
    write(Basis::Like(original, &archive), original, old, contents)
}

fn write(
    basis: Basis<'_>,
    original: &[u8],
    old: HashMap<&str, &[u8]>,
    contents: &Contents<'_>,
) -> Result<Built> {
    let item = |(name, data): &(String, &[u8])| Item {
        name: name.clone(),
        content: (old.get(&name[..]) != Some(data)).then(|| Content::of(data)),
    };
    let items: Vec<_> = contents.files.iter().map(item).collect();
    let plan = plan(basis, &items, &contents.directories)?;
    let mut bytes = Vec::new();
    memory::reserve(&mut bytes, plan.size as usize)?;
    plan.write(original, &mut bytes, |index, out| out.write_all(contents.files[index].1))
        .map_err(Error::from_slice_reader)?;
    verify(&bytes, &plan, |index, member| member.data == contents.files[index].1)?;
    Ok(Built { bytes, warnings: plan.warnings })
}
