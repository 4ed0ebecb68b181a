//! What the readers share: turning stored names into paths, and the limits on a listing.

use std::collections::HashMap;
use std::ops::Range;

use super::layout::wrong_format;
use super::names;
use super::table::Format;
use super::types::{Archive, Member, Record};
use crate::ds_code::Storage;
use crate::error::{Error, Result};
use crate::view::View;

const MAX_DEPTH: u64 = 64;
const MAX_PATH: u64 = 4096;
/// Tables may share names and records, so a small file could otherwise list without end.
const MAX_ENTRIES: u64 = 1 << 20;
const MAX_NAME_BYTES: u64 = 64 << 20;

/// Lists an uncompressed archive, whose format is detected from its content.
pub fn parse(input: &[u8]) -> Result<Archive<'_>> {
    let format = Format::of(input).ok_or_else(wrong_format)?;
    let mut listing = Listing::new(format, input);
    format.read(&mut listing).map_err(|error| error.within(format.layout().title))?;
    Ok(listing.archive)
}

/// An archive that is being read.
pub(super) struct Listing<'a> {
    archive: Archive<'a>,
    name_bytes: u64,
    /// Whether each name that is not ASCII was stored as UTF-8 when it was first met.
    spellings: HashMap<String, bool>,
}

/// What a reader has found in a table.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    /// The number of its directory's record.
    pub parent: Option<usize>,
    /// As it is stored.
    pub name: &'a [u8],
    /// Where the entry is.
    pub at: u64,
}

impl<'a> Listing<'a> {
    fn new(format: Format, bytes: &'a [u8]) -> Self {
        let archive = Archive {
            format,
            members: Vec::new(),
            directories: Vec::new(),
            containers: Vec::new(),
            bytes,
            records: Vec::new(),
            is_big_endian: false,
        };
        Self { archive, name_bytes: 0, spellings: HashMap::new() }
    }

    /// The whole file. It is little-endian, unless the reader has said otherwise.
    pub fn view(&self) -> View<'a> {
        View::new(self.archive.bytes, self.archive.is_big_endian)
    }

    pub fn set_big_endian(&mut self, is_big_endian: bool) {
        self.archive.is_big_endian = is_big_endian;
    }

    /// Adds the record for an entry, and returns its path.
    fn add_record(&mut self, entry: Entry<'_>, data: Option<Range<u64>>) -> Result<String> {
        let Entry { parent, name, at } = entry;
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
    pub fn add_directory(&mut self, entry: Entry<'_>) -> Result<usize> {
        let path = self.add_record(entry, None)?;
        if !path.is_empty() {
            self.archive.directories.push(path);
        }
        Ok(self.archive.records.len() - 1)
    }

    /// Adds a file of `size` bytes at `start`.
    pub fn add_file(&mut self, entry: Entry<'_>, start: u64, size: u64) -> Result<()> {
        let file = self.view();
        // Writers pad the position of an empty last member, but not the file.
        let offset = if size == 0 { start.min(file.size()) } else { start };
        let data = file.part(offset, size, "a member")?.bytes;
        let name = self.add_record(entry, Some(start..start + size))?;
        self.archive.members.push(Member {
            name,
            offset,
            data,
            name_is_suspect: false,
            storage: None,
        });
        Ok(())
    }

    /// Whether one of the files so far has the byte at `offset`.
    pub fn has_member_at(&self, offset: u64) -> bool {
        self.archive
            .records
            .iter()
            .flat_map(|record| &record.data)
            .any(|data| data.contains(&offset))
    }

    /// Takes note of the CRC-32 that the archive keeps of the last file's stored `name`.
    pub fn check_name_crc(&mut self, name: &[u8], crc32: u64) {
        let is_crc_of = |name: &[u8]| crc32 == u64::from(crc32fast::hash(name));
        if let Some(member) = self.archive.members.last_mut() {
            member.name_is_suspect = !is_crc_of(name) && !is_crc_of(&name.to_ascii_lowercase());
        }
    }

    /// Takes note of how each file is stored, which `storage` says by where its entry is.
    pub fn state_storage(&mut self, storage: impl Fn(u64) -> Option<Storage>) {
        let files = self.archive.records.iter().filter(|record| !record.is_directory());
        for (member, record) in self.archive.members.iter_mut().zip(files) {
            member.storage = storage(record.at);
        }
    }

    /// Takes note of a table at `offset` that is stored as a Level-5 container.
    pub fn add_container(&mut self, offset: u64) {
        self.archive.containers.push(offset);
    }
}

/// Refuses an entry that lies inside more than 64 directories.
pub(super) fn check_depth(depth: usize) -> Result<()> {
    Error::check_limit("the nesting", depth as u64, MAX_DEPTH, "levels")
}

/// The NUL-terminated name at `at`.
pub(super) fn name_at(names: View<'_>, at: u64) -> Result<&[u8]> {
    names.part(at, 1, "a name")?;
    // One byte over the limit is enough for the listing to refuse it.
    let length = (names.size() - at).min(MAX_PATH + 1);
    Ok(names.part(at, length, "a name")?.until_nul())
}
