//! Picks the reader or writer for a layout, and checks what the writers do.

use std::collections::HashMap;

use super::listing::Listing;
use super::types::{Archive, Format, Member, Signature};
use super::writing::{Basis, Draft, Item, Plan};
use super::{arc0, lgp, narc, rarc, sarc, u8_archive, xpck};
use crate::error::{Error, ErrorKind, Result};

/// Lists an uncompressed archive, which is recognised by its magic.
pub fn parse(input: &[u8]) -> Result<Archive<'_>> {
    let Signature { format, start, .. } = Signature::of(input).ok_or_else(wrong_format)?;
    let mut listing = Listing::new(format, input);
    match format {
        Format::U8 => u8_archive::read(&mut listing, start),
        Format::Sarc => sarc::read(&mut listing),
        Format::Rarc => rarc::read(&mut listing),
        Format::Xpck => xpck::read(&mut listing),
        Format::Arc0 => arc0::read(&mut listing),
        Format::Lgp => lgp::read(&mut listing),
        Format::Narc => narc::read(&mut listing),
    }
    .map_err(|error| error.within(format.name().to_uppercase()))?;
    Ok(listing.archive)
}

pub(crate) fn wrong_format() -> Error {
    ErrorKind::WrongFormat { expected: "a U8, SARC, RARC, XPCK, ARC0, LGP or NARC archive" }.at(0)
}

/// Lays out an archive of `items`, and of `directories` that may be empty.
pub(crate) fn plan(basis: Basis<'_>, items: &[Item], directories: &[String]) -> Result<Plan> {
    let draft = Draft::new(basis, items, directories)?;
    match draft.format {
        Format::U8 => u8_archive::write(draft),
        Format::Sarc => sarc::write(draft),
        Format::Rarc => rarc::write(draft),
        Format::Xpck => xpck::write(draft),
        Format::Arc0 => arc0::write(draft),
        Format::Lgp => lgp::write(draft),
        Format::Narc => narc::write(draft),
    }
}

/// Refuses an archive that would not come back byte for byte. Its members are not read.
pub(crate) fn check_rebuilds(file: &[u8], archive: &Archive<'_>) -> Result<()> {
    let items: Vec<_> = archive
        .members
        .iter()
        .map(|member| Item { name: member.name.clone(), content: None })
        .collect();
    match plan(Basis::Like(file, archive), &items, &archive.directories)?.gives(file) {
        true => Ok(()),
        false => {
            Err(Error::refused("its tables are laid out in a way that cannot be written again"))
        }
    }
}

/// Reads `result` back, and has `holds` compare each item, by its number, with its member.
pub(crate) fn verify(
    result: &[u8],
    plan: &Plan,
    mut holds: impl FnMut(usize, &Member<'_>) -> bool,
) -> Result<()> {
    let failed =
        |cause: String| Error::refused(format!("the result does not read back right: {cause}"));
    let archive = parse(result).map_err(|error| failed(error.to_string()))?;
    let members: HashMap<_, _> =
        archive.members.iter().map(|member| (&member.name, member)).collect();
    for (index, name) in plan.listed_as.iter().enumerate() {
        if !members.get(name).is_some_and(|member| holds(index, member)) {
            return Err(failed(format!("member {name} differs")));
        }
    }
    if archive.members.len() != plan.listed_as.len() {
        return Err(failed("it has other members too".into()));
    }
    Ok(())
}
