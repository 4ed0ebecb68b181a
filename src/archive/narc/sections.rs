//! Finds the three sections, for the reader and the writer.

use super::{header, members, section};
use crate::archive::nitro::{Tables, member};
use crate::error::{Error, Result};
use crate::view::View;

pub(super) fn find(file: View<'_>) -> Result<Tables<'_>> {
    let end = |payload: View<'_>| payload.offset + payload.size();
    let table = payload(file, file.get(header::HEADER_SIZE)?, section::MEMBERS_MAGIC)?;
    let names = payload(file, end(table), section::NAMES_MAGIC)?;
    let count = table.get(members::COUNT)?;
    Ok(Tables {
        members: table.part(members::FIRST, count * member::SIZE, "the members")?,
        names,
        data_start: payload_start(file, end(names), section::DATA_MAGIC)?,
        allows_open_lists: true,
    })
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
