//! What an archive is and holds, as it was read.

use std::collections::BTreeSet;
use std::ops::Range;

use super::names::with_parents;
use super::table::Format;
use crate::ds_code::Storage;

/// An archive's contents.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Archive<'a> {
    /// Its layout.
    pub format: Format,
    /// Its files, in the order of its tables.
    pub members: Vec<Member<'a>>,
    /// Its directories, empty ones too, in the formats that record them. Named as members are.
    pub directories: Vec<String>,
    /// Where its own tables are Level-5 containers.
    pub(crate) containers: Vec<u64>,
    /// The whole of it, uncompressed.
    pub(crate) bytes: &'a [u8],
    /// Its files and directories as they are stored, each after its parent.
    pub(super) records: Vec<Record>,
    pub(crate) is_big_endian: bool,
}

/// A file in an archive.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Member<'a> {
    /// Its path, joined with `/`, without a leading `/` or `.` components.
    ///
    /// It is not safe to write to: it may be empty, repeat, or hold `..` or a drive prefix.
    pub name: String,
    /// Where `data` starts in the archive. For an empty member, no further than its end.
    pub offset: u64,
    /// Its bytes, as stored.
    pub data: &'a [u8],
    /// The archive keeps a CRC-32 of the name, and it does not match.
    pub name_is_suspect: bool,
    /// Whether it is compressed, if the archive's tables say so.
    pub(crate) storage: Option<Storage>,
}

/// An entry of the tables, with what a writer needs to keep it as it is.
#[derive(Debug, Clone)]
pub(super) struct Record {
    /// As it is stored.
    pub name: Box<[u8]>,
    /// As it is listed.
    pub path: String,
    /// The record of its directory, in the formats that have such records.
    pub parent: Option<usize>,
    /// Where the entry is: in the file, or in the decoded table that holds it.
    pub at: u64,
    /// Where a file's data is said to be. `None` for a directory.
    pub data: Option<Range<u64>>,
}

impl Record {
    pub fn is_directory(&self) -> bool {
        self.data.is_none()
    }
}

impl Archive<'_> {
    /// Every directory, those that only a path implies too.
    pub(crate) fn all_directories(&self) -> BTreeSet<&str> {
        let recorded = self.directories.iter().map(String::as_str);
        let files = self.members.iter().map(|member| member.name.as_str());
        with_parents(files, recorded)
    }
}
