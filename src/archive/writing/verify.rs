//! The checks on what the writers do.

use std::collections::HashMap;
use std::fmt::Display;
use std::io;

use super::draft::File;
use super::input::{Item, Template};
use super::plan::{Part, Plan};
use crate::archive::listing::parse;
use crate::archive::types::{Archive, Member};
use crate::error::{Error, Result};
use crate::files::Location;

/// Refuses an archive that would not come back byte for byte. Its members are not read.
pub(crate) fn check_rebuilds(archive: &Archive<'_>) -> Result<()> {
    let unchanged: Vec<_> =
        archive.members.iter().map(|member| Item { name: &member.name, new: None }).collect();
    let plan = Plan::new(Template::Original(archive), &unchanged, &archive.directories)
        .map_err(Error::from_slice_reader)?;
    if !plan.gives_original() {
        return Err(Error::refused(
            "its tables are laid out in a way that cannot be written again",
        ));
    }
    Ok(())
}

impl Plan<'_> {
    fn gives_original(&self) -> bool {
        let is_in_original = |(offset, part): &(u64, Part)| {
            let old = &self.original[*offset as usize..];
            match *part {
                Part::Bytes(ref bytes) => old.starts_with(bytes),
                Part::Original(ref range) => range.start == *offset,
                Part::Fill { count, byte } => old[..count as usize].iter().all(|&old| old == byte),
                Part::Member(_) => false,
            }
        };
        self.size == self.original.len() as u64 && self.parts.iter().all(is_in_original)
    }

    /// Reads back the `result` of [writing](Self::write), and checks that its tables lead to each
    /// file's bytes.
    pub fn verify(&self, result: Location<'_>) -> io::Result<()> {
        result.with_bytes(|bytes| {
            let archive = parse(bytes).map_err(wrong_result)?;
            self.compare(&archive.members, result)
        })?
    }

    fn compare(&self, members: &[Member<'_>], result: Location<'_>) -> io::Result<()> {
        let by_name: HashMap<_, _> =
            members.iter().map(|member| (member.name.as_str(), member)).collect();
        for file in &self.files {
            let name = &*file.listed_as;
            let is_same = match by_name.get(name) {
                None => false,
                Some(member) if self.is_copied_to(file, member) => true,
                Some(member) if member.data.len() as u64 + file.unlisted_size != file.size => false,
                Some(member) => file.location().with_bytes(|bytes| {
                    io::Result::Ok(
                        bytes.len() as u64 == file.size && result.has_at(member.offset, bytes)?,
                    )
                })??,
            };
            if !is_same {
                return Err(wrong_result(format!("member {name} differs")));
            }
        }
        if members.len() != self.files.len() {
            return Err(wrong_result("it has other members too"));
        }
        Ok(())
    }

    /// Whether `member` is just where an unchanged `file` was copied to. Its bytes then need not be
    /// read again, which would take as long as writing them did.
    fn is_copied_to(&self, file: &File<'_>, member: &Member<'_>) -> bool {
        let before = self.parts.partition_point(|&(offset, _)| offset <= member.offset);
        let Some((offset, Part::Original(copied))) = self.parts[..before].last() else {
            return false;
        };
        let start = copied.start + (member.offset - offset);
        let source = start..start + member.data.len() as u64;
        !file.is_changed() && source.end <= copied.end && file.old_range() == Some(source)
    }
}

fn wrong_result(cause: impl Display) -> io::Error {
    Error::refused(format!("the result does not read back right: {cause}")).into()
}
