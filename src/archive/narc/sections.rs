//! Finds the three sections, for the reader and the writer.

use super::{folder, header, member, section};
use crate::error::{Error, Result};
use crate::view::View;

#[derive(Clone, Copy)]
pub(super) struct Sections<'a> {
    /// Their records, without the count.
    pub members: View<'a>,
    pub names: View<'a>,
    pub data_start: u64,
}

impl<'a> Sections<'a> {
    pub fn of(file: View<'a>) -> Result<Self> {
        let end = |payload: View<'_>| payload.offset + payload.size();
        let table = payload(file, file.get(header::HEADER_SIZE)?, section::MEMBERS_MAGIC)?;
        let names = payload(file, end(table), section::NAMES_MAGIC)?;
        let count = table.get(member::COUNT)?;
        Ok(Self {
            members: table.part(member::FIRST, count * member::SIZE, "the members")?,
            names,
            data_start: payload_start(file, end(names), section::DATA_MAGIC)?,
        })
    }

    /// Without names, the root's list is said to start inside its own record.
    pub fn has_names(&self) -> bool {
        self.names.get(folder::LIST_START).is_ok_and(|start| start >= folder::SIZE)
    }
}

/// Where the header of the section at `at` ends.
fn payload_start(file: View<'_>, at: u64, magic: &[u8]) -> Result<u64> {
    if !file.part(at, section::HEADER_SIZE, "a section")?.bytes.starts_with(magic) {
        return Err(Error::malformed("no BTAF, BTNF or GMIF section", at));
    }
    Ok(at + section::HEADER_SIZE)
}

/// The section at `at`, without its header.
fn payload<'a>(file: View<'a>, at: u64, magic: &[u8]) -> Result<View<'a>> {
    let start = payload_start(file, at, magic)?;
    let size = file.get_in(at, section::SECTION_SIZE)?.saturating_sub(section::HEADER_SIZE);
    file.part(start, size, "a section")
}
