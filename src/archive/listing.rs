//! What the readers share: turning stored names into paths, and the limits on a listing.

use std::collections::HashMap;

use super::names;
use super::types::{Archive, Format, Member, Record};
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
    file: &'a [u8],
    name_bytes: u64,
    /// Whether each name that is not ASCII was stored as UTF-8 when it was first met.
    spellings: HashMap<String, bool>,
}

/// A table's entry: the record of its directory, its stored name, and where it is.
pub(super) type Entry<'a> = (Option<usize>, &'a [u8], u64);

impl<'a> Listing<'a> {
    pub fn new(format: Format, file: &'a [u8]) -> Self {
        let (members, directories, containers, records) = Default::default();
        let archive =
            Archive { format, members, directories, containers, records, is_big_endian: false };
        Self { archive, file, name_bytes: 0, spellings: HashMap::new() }
    }

    /// The whole file, whose numbers are in this order.
    pub fn view(&mut self, is_big_endian: bool) -> View<'a> {
        self.archive.is_big_endian = is_big_endian;
        View::new(self.file, is_big_endian)
    }

    /// Adds the record for an entry, and returns its path.
    fn record(
        &mut self,
        (parent, name, at): Entry<'_>,
        data: Option<std::ops::Range<u64>>,
    ) -> Result<String> {
        let records = &mut self.archive.records;
        Error::check_limit("the archive", records.len() as u64 + 1, MAX_ENTRIES, "entries")?;
        let directory = parent.map_or("", |parent| &records[parent].path);
        let length = (directory.len() + name.len()) as u64;
        Error::check_limit("a path", length, MAX_PATH, "bytes")?;
        self.name_bytes += length;
        Error::check_limit("the total of the paths", self.name_bytes, MAX_NAME_BYTES, "bytes")?;

        let mut path = names::normalised(directory, &names::decoded(name));
        // One text in two encodings is two names.
        let is_utf8 = str::from_utf8(name).is_ok();
        if !name.is_ascii() && *self.spellings.entry(path.clone()).or_insert(is_utf8) != is_utf8 {
            path = names::normalised(directory, &names::escaped(name));
        }
        check_depth(path.matches('/').count())?;
        records.push(Record { name: name.into(), path: path.clone(), parent, at, data });
        Ok(path)
    }

    /// Adds a directory, and returns the number of its record.
    pub fn directory(&mut self, entry: Entry<'_>) -> Result<usize> {
        let path = self.record(entry, None)?;
        if !path.is_empty() {
            self.archive.directories.push(path);
        }
        Ok(self.archive.records.len() - 1)
    }

    /// Adds a file of `size` bytes at `start`. `crc32` is what the archive says of its name.
    pub fn file(
        &mut self,
        entry: Entry<'_>,
        start: u64,
        size: u64,
        crc32: Option<u64>,
    ) -> Result<()> {
        // Writers pad the position of an empty last member, but not the file.
        let offset = if size == 0 { start.min(self.file.len() as u64) } else { start };
        let data = View::little_endian(self.file).part(offset, size, "a member")?.bytes;
        let is_crc_of = |crc32, name: &[u8]| crc32 == u64::from(crc32fast::hash(name));
        let name_is_suspect = crc32.is_some_and(|crc32| {
            !is_crc_of(crc32, entry.1) && !is_crc_of(crc32, &entry.1.to_ascii_lowercase())
        });
        let name = self.record(entry, Some(start..start + size))?;
        self.archive.members.push(Member { name, offset, data, name_is_suspect });
        Ok(())
    }

    /// Decodes a table that is stored as a Level-5 container.
    pub fn table(&mut self, slot: View<'_>) -> Result<Vec<u8>> {
        self.archive.containers.push(slot.offset);
        decode_table(slot)
    }
}

pub(super) fn decode_table(slot: View<'_>) -> Result<Vec<u8>> {
    let options = lxp::DecodeOptions { max_size: Some(MAX_TABLE) };
    lxp::decode_with(slot.bytes, &options).map_err(|error| error.shifted(slot.offset))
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
