//! What the readers share: turning stored names into paths, and the limits on a listing.

use std::borrow::Cow;

use super::{Archive, Format, Member};
use crate::error::{Error, Result};
use crate::lxp;
use crate::view::View;

const MAX_DEPTH: u64 = 64;
const MAX_PATH: u64 = 4096;
/// Tables may share names and records, so a small file could otherwise list without end.
const MAX_ENTRIES: u64 = 1 << 20;
const MAX_NAME_BYTES: u64 = 64 << 20;
const MAX_TABLE: u64 = 64 << 20;

pub(super) struct Listing<'a> {
    pub archive: Archive<'a>,
    name_bytes: u64,
}

impl<'a> Listing<'a> {
    pub fn new(format: Format) -> Self {
        let archive = Archive { format, members: vec![], directories: vec![], containers: vec![] };
        Self { archive, name_bytes: 0 }
    }

    /// The path of `name` in the directory `parent`.
    pub fn path(&mut self, parent: &str, name: &[u8]) -> Result<String> {
        let entries = self.archive.members.len() + self.archive.directories.len();
        Error::check_limit("the archive", entries as u64 + 1, MAX_ENTRIES, "entries")?;
        let length = (parent.len() + name.len()) as u64;
        Error::check_limit("a path", length, MAX_PATH, "bytes")?;
        self.name_bytes += length;
        Error::check_limit("the total of the paths", self.name_bytes, MAX_NAME_BYTES, "bytes")?;

        let name = match str::from_utf8(name) {
            Ok(name) => Cow::Borrowed(name),
            Err(_) => encoding_rs::SHIFT_JIS.decode_without_bom_handling(name).0,
        };
        let path = normalised(parent, &name);
        check_depth(path.matches('/').count())?;
        Ok(path)
    }

    /// Adds a directory, and returns its path.
    pub fn directory(&mut self, parent: &str, name: &[u8]) -> Result<String> {
        let path = self.path(parent, name)?;
        if !path.is_empty() {
            self.archive.directories.push(path.clone());
        }
        Ok(path)
    }

    /// Adds a file. `crc32` is what the archive says of `name`, if anything.
    pub fn file(
        &mut self,
        parent: &str,
        name: &[u8],
        data: View<'a>,
        crc32: Option<u64>,
    ) -> Result<()> {
        let member = Member {
            name: self.path(parent, name)?,
            offset: data.offset,
            data: data.bytes,
            name_is_suspect: crc32.is_some_and(|crc32| crc32 != u64::from(crc32fast::hash(name))),
        };
        self.archive.members.push(member);
        Ok(())
    }

    /// Decodes a table that is stored as a Level-5 container.
    pub fn table(&mut self, slot: View<'_>) -> Result<Vec<u8>> {
        self.archive.containers.push(slot.offset);
        let options = lxp::DecodeOptions { max_size: Some(MAX_TABLE) };
        lxp::decode_with(slot.bytes, &options).map_err(|error| error.shifted(slot.offset))
    }
}

/// Joins two paths, without empty and `.` components.
pub(crate) fn normalised(parent: &str, name: &str) -> String {
    // A backslash parts directories on Windows, so it does everywhere.
    let parts = parent.split('/').chain(name.split(['/', '\\']));
    parts.filter(|part| !matches!(*part, "" | ".")).collect::<Vec<_>>().join("/")
}

/// Refuses an entry that lies inside more than 64 directories.
pub(super) fn check_depth(depth: usize) -> Result<()> {
    Error::check_limit("the nesting", depth as u64, MAX_DEPTH, "levels")
}

/// The NUL-terminated name at `at`.
pub(super) fn name_at(names: View<'_>, at: u64) -> Result<&[u8]> {
    names.part(at, 1, "a name")?;
    // One byte over the limit is enough for `path` to refuse it.
    Ok(names.part(at, (names.size() - at).min(MAX_PATH + 1), "a name")?.until_nul())
}
