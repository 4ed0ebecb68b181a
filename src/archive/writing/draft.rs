//! The new contents, matched with the original's entries.

use std::collections::{BTreeSet, HashMap};

use crate::archive::listing::check_depth;
use crate::archive::names::{self, parents};
use crate::archive::types::{Archive, Format, Record, Signature};
use crate::error::{Error, Result};
use crate::view::View;

/// How to build an archive from nothing.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct BuildOptions {
    /// Write U8, SARC or RARC little-endian. The other formats always are.
    pub little_endian: bool,
    /// Put everything in a U8 archive inside a directory called `.`, as Mario Kart Wii does.
    pub dot_root: bool,
}

/// What an archive is made after.
#[derive(Clone, Copy)]
pub(crate) enum Basis<'a> {
    New(Format, &'a BuildOptions),
    Like(&'a [u8], &'a Archive<'a>),
}

/// A file to put in.
pub(crate) struct Item {
    pub name: String,
    /// `None` if it is the original's member of that name, unchanged.
    pub content: Option<Content>,
}

/// As much of a file as decides where it goes: its size, and the headers at either end.
pub(crate) struct Content {
    pub size: u64,
    pub head: Vec<u8>,
    pub tail: Vec<u8>,
}

impl Content {
    pub const END: usize = 0x28;

    pub fn of(bytes: &[u8]) -> Self {
        let count = bytes.len().min(Self::END);
        Self {
            size: bytes.len() as u64,
            head: bytes[..count].into(),
            tail: bytes[bytes.len() - count..].into(),
        }
    }
}

/// An item, with the entry that it had.
pub(in crate::archive) struct File<'a> {
    pub path: &'a str,
    pub size: u64,
    pub old: Option<&'a Record>,
    /// `None` if it is unchanged.
    pub content: Option<&'a Content>,
}

impl File<'_> {
    /// Has an error name this member.
    pub fn blame(&self, error: Error) -> Error {
        blame(self.path, error)
    }

    /// Refuses this member if `amount` is over `limit`.
    pub fn check(
        &self,
        what: &'static str,
        amount: u64,
        limit: u64,
        unit: &'static str,
    ) -> Result<()> {
        Error::check_limit(what, amount, limit, unit).map_err(|error| self.blame(error))
    }

    pub fn extension(&self) -> &str {
        extension(self.path)
    }
}

pub(super) fn blame(path: &str, error: Error) -> Error {
    error.within(format!("member {path}"))
}

fn extension(path: &str) -> &str {
    names::split(path).1.rsplit_once('.').map_or("", |(_, extension)| extension)
}

pub(in crate::archive) struct Draft<'a> {
    pub format: Format,
    pub is_big_endian: bool,
    pub dot_root: bool,
    /// Empty when there is none.
    pub original: View<'a>,
    pub records: &'a [Record],
    /// In the order of the items.
    pub files: Vec<File<'a>>,
    /// Every directory, those that only a path implies too.
    pub directories: BTreeSet<&'a str>,
    /// The same for the original.
    pub old_directories: BTreeSet<&'a str>,
    /// What each file will be called when it is read back.
    pub listed_as: Vec<String>,
    pub warnings: Vec<String>,
    names_are_utf8: bool,
}

impl<'a> Draft<'a> {
    pub fn new(basis: Basis<'a>, items: &'a [Item], directories: &'a [String]) -> Result<Self> {
        let (format, is_big_endian, dot_root, original, records) = match basis {
            Basis::New(format, options) => {
                let has_two_orders = matches!(format, Format::U8 | Format::Sarc | Format::Rarc);
                (
                    format,
                    has_two_orders && !options.little_endian,
                    options.dot_root,
                    &[][..],
                    &[][..],
                )
            }
            Basis::Like(file, old) => {
                (old.format, old.is_big_endian, false, file, &old.records[..])
            }
        };
        if Signature::of(original).is_some_and(|signature| signature.start > 0) {
            return Err(Error::refused(
                "a Wii banner is read but not written, since its header holds sizes and an MD5",
            ));
        }
        let mut old = HashMap::new();
        for record in records.iter().filter(|record| record.data.is_some()) {
            if old.insert(&record.path[..], record).is_some() {
                return Err(Error::refused(format!("two members are called {}", record.path)));
            }
        }
        let file = |Item { name, content }: &'a Item| {
            let old = old.get(&name[..]).copied();
            let old_size =
                old.and_then(|old| old.data.as_ref()).map_or(0, |data| data.end - data.start);
            File {
                path: name,
                size: content.as_ref().map_or(old_size, |new| new.size),
                old,
                content: content.as_ref(),
            }
        };
        let with_parents = |(path, is_directory): (&'a str, bool)| {
            parents(path).chain(Some(path).filter(|path| is_directory && !path.is_empty()))
        };
        let paths = items
            .iter()
            .map(|item| (&item.name[..], false))
            .chain(directories.iter().map(|path| (&path[..], true)));
        let foreign_name = records.iter().map(|record| &record.name).find(|name| !name.is_ascii());
        let draft = Self {
            format,
            is_big_endian,
            dot_root,
            original: View::new(original, is_big_endian),
            records,
            files: items.iter().map(file).collect(),
            directories: paths.flat_map(with_parents).collect(),
            old_directories: records
                .iter()
                .map(|record| (&record.path[..], record.data.is_none()))
                .flat_map(with_parents)
                .collect(),
            listed_as: items.iter().map(|item| item.name.clone()).collect(),
            warnings: Vec::new(),
            names_are_utf8: foreign_name
                .map_or(format == Format::Sarc, |name| str::from_utf8(name).is_ok()),
        };
        draft.check_paths().map(|()| draft)
    }

    fn check_paths(&self) -> Result<()> {
        let mut seen = BTreeSet::new();
        for file in &self.files {
            let is_tidy = || file.path.split('/').all(|part| !matches!(part, "" | "." | ".."));
            let problem = match file.old {
                _ if !seen.insert(file.path) => "it is given twice",
                None if self.directories.contains(file.path) => "it is also a directory",
                None if !is_tidy() => "the path has an empty, . or .. component",
                _ => {
                    check_depth(file.path.matches('/').count())
                        .map_err(|error| file.blame(error))?;
                    continue;
                }
            };
            return Err(file.blame(Error::refused(problem)));
        }
        Ok(())
    }

    pub fn is_new(&self) -> bool {
        self.original.size() == 0
    }

    pub fn old_files(&self) -> impl Iterator<Item = &'a Record> + Clone + use<'a> {
        self.records.iter().filter(|record| record.data.is_some())
    }

    /// The original's files with this extension, or all of them if there are none.
    pub fn old_files_like(&self, wanted: &str) -> Vec<&'a Record> {
        let same: Vec<_> = self.old_files().filter(|old| extension(&old.path) == wanted).collect();
        if same.is_empty() { self.old_files().collect() } else { same }
    }

    /// The numbers of the files: old ones in the order of the tables, then new ones by path.
    pub fn in_old_order(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.files.len()).collect();
        order.sort_by_key(|&index| {
            (self.files[index].old.map_or(u64::MAX, |old| old.at), self.files[index].path)
        });
        order
    }

    /// Whether the tables, which end at `tables_end`, can be patched: no entry was added or
    /// removed, and they stand before the data.
    pub fn can_patch(&self, tables_end: u64, data_start: u64) -> bool {
        !self.is_new()
            && (tables_end..=self.original.size()).contains(&data_start)
            && self.files.iter().all(|file| file.old.is_some())
            && self.files.len() == self.old_files().count()
            && (!self.format.records_directories() || self.directories == self.old_directories)
    }

    /// The bytes to store for `name`, which is all or part of the new `path`.
    pub fn encode(&self, path: &str, name: &str) -> Result<Vec<u8>> {
        names::encoded(name, self.names_are_utf8).map_err(|error| blame(path, error))
    }

    /// Refuses the first of `order` that is one more than `limit`.
    pub fn check_count(&self, order: &[usize], limit: u64) -> Result<()> {
        let surplus = order.get(limit as usize).map(|&index| &self.files[index]);
        surplus
            .map_or(Ok(()), |file| file.check("the archive", order.len() as u64, limit, "members"))
    }

    /// Warns once if a game that fetches members by index would now get others.
    pub fn warn_of_moves(&mut self, indexes: impl Iterator<Item = (usize, u64, u64)>) {
        let mut moved = indexes.filter(|(_, old, new)| old != new);
        if let Some((file, old, new)) = moved.next() {
            let others = match moved.count() {
                0 => String::new(),
                count => format!(", and {count} more move too"),
            };
            let path = self.files[file].path;
            self.warnings.push(format!(
                "member {path} moves from index {old} to {new}{others}; \
                 a game that fetches members by index will get the wrong ones"
            ));
        }
    }
}
