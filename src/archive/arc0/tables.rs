//! New tables, for when entries were added or removed.

use std::collections::BTreeMap;

use super::{ALIGNMENT, directory, file, hash, header};
use crate::archive::names::split;
use crate::archive::types::Record;
use crate::archive::writing::{Draft, Placed};
use crate::error::{Error, Result};
use crate::view::{Field, Table, View};

const ROOT_CRC: u64 = 0xFFFF_FFFF;
/// What the header's size of the tables has besides them.
const TABLES_OVERHEAD: u64 = 0x20;

/// The four tables, decoded.
pub(super) struct Tables {
    pub directories: Table,
    pub hashes: Table,
    pub files: Table,
    pub names: Table,
}

/// What a directory and a file both have, as it will be stored.
struct Named<'a> {
    path: &'a str,
    name: Vec<u8>,
    crc32: u64,
    is_new: bool,
    name_start: u64,
}

struct Directory<'a> {
    own: Named<'a>,
    /// Each with its number in the draft.
    files: Vec<(Named<'a>, usize)>,
}

/// Names entries as the original does.
struct Namer<'a, 'd> {
    draft: &'a Draft<'d>,
    old_directories: View<'a>,
    old_files: View<'a>,
    /// Whether a CRC is that of the name in small letters.
    lowers_case: bool,
}

fn crc_of(name: &[u8]) -> u64 {
    crc32fast::hash(name).into()
}

impl<'a, 'd> Namer<'a, 'd> {
    fn new(draft: &'a Draft<'d>, old_directories: View<'a>, old_files: View<'a>) -> Self {
        let namer = Self { draft, old_directories, old_files, lowers_case: false };
        let lowers_case = draft.records.iter().any(|record| {
            let stored = namer.stored_crc(record);
            stored == Ok(crc_of(&record.name.to_ascii_lowercase()))
                && stored != Ok(crc_of(&record.name))
        });
        Self { lowers_case, ..namer }
    }

    fn stored_crc(&self, record: &Record) -> Result<u64> {
        if record.is_directory() {
            self.old_directories.get_in(record.at, directory::PATH_CRC)
        } else {
            self.old_files.get_in(record.at, file::NAME_CRC)
        }
    }

    /// The entry for `path`: its `old` one, or else a new one with this `name`.
    fn named(&self, path: &'d str, name: &str, old: Option<&Record>) -> Result<Named<'d>> {
        if let Some(record) = old {
            let crc32 = self.stored_crc(record)?;
            return Ok(Named {
                path,
                name: record.name.to_vec(),
                crc32,
                is_new: false,
                name_start: 0,
            });
        }
        let name = self.draft.encode_name(path, name)?;
        let crc32 = if path.is_empty() {
            ROOT_CRC
        } else if self.lowers_case {
            crc_of(&name.to_ascii_lowercase())
        } else {
            crc_of(&name)
        };
        Ok(Named { path, name, crc32, is_new: true, name_start: 0 })
    }

    /// Each directory with its files, by path.
    fn directories(&self) -> Result<BTreeMap<&'d str, Directory<'d>>> {
        let draft = self.draft;
        let old = draft.records.iter().filter(|record| record.is_directory());
        let old: BTreeMap<_, _> = old.map(|record| (record.path.as_str(), record)).collect();
        let mut all = BTreeMap::new();
        for &path in draft.directories.iter().chain(&[""]) {
            let name = if path.is_empty() { String::new() } else { format!("{path}/") };
            let own = self.named(path, &name, old.get(path).copied())?;
            all.insert(path, Directory { own, files: Vec::new() });
        }
        for (index, file) in draft.files.iter().enumerate() {
            let (by_path, name) = split(file.path);
            // An old name may hold a slash, and still belong to the directory above.
            let old_parent = file.old.and_then(|record| record.parent);
            let home = old_parent.map_or(by_path, |parent| &draft.records[parent].path);
            if let Some(directory) = all.get_mut(home) {
                directory.files.push((self.named(file.path, name, file.old)?, index));
            }
        }
        Ok(all)
    }
}

/// Sorts by CRC, which is all that the game looks at.
fn sort_by_crc<'a, T>(items: &mut [T], named: impl Fn(&T) -> &Named<'a>) -> Result<()> {
    items.sort_by_key(|item| (named(item).crc32, named(item).is_new));
    for pair in items.windows(2) {
        let [first, second] = [&pair[0], &pair[1]].map(&named);
        if first.crc32 == second.crc32 && second.is_new {
            let problem = format!("it has the same CRC-32 as {}", first.path);
            return Err(Error::refused(format!("member {}: {problem}", second.path)));
        }
    }
    Ok(())
}

pub(super) fn new_tables(
    draft: &Draft<'_>,
    old_directories: View<'_>,
    old_files: View<'_>,
    placed: &Placed,
) -> Result<Tables> {
    let mut tables = Tables {
        directories: Table::little_endian(),
        hashes: Table::little_endian(),
        files: Table::little_endian(),
        names: Table::little_endian(),
    };
    let namer = Namer::new(draft, old_directories, old_files);
    let mut all: Vec<_> = namer.directories()?.into_values().collect();
    for Directory { own, files } in &mut all {
        own.name_start = tables.names.push_name(&own.name);
        files.sort_by_key(|(file, _)| file.path);
        for (file, _) in files {
            file.name_start = tables.names.push_name(&file.name);
        }
    }
    sort_by_crc(&mut all, |directory| &directory.own)?;

    // By path, the CRCs of a directory's subdirectories.
    let mut subdirectories = BTreeMap::<_, Vec<_>>::new();
    for Directory { own, .. } in all.iter().filter(|directory| !directory.own.path.is_empty()) {
        let (parent, _) = split(own.path);
        subdirectories.entry(parent).or_default().push(own.crc32);
    }
    for mut directory in all {
        sort_by_crc(&mut directory.files, |(file, _)| file)?;
        let below = subdirectories.remove(directory.own.path).unwrap_or_default();
        tables.add(&directory, &below, draft, placed)?;
    }
    Ok(tables)
}

impl Tables {
    fn directory_count(&self) -> u64 {
        self.directories.size() / directory::SIZE
    }

    fn hash_count(&self) -> u64 {
        self.hashes.size() / hash::SIZE
    }

    fn file_count(&self) -> u64 {
        self.files.size() / file::SIZE
    }

    /// Adds a directory, the CRCs of its `subdirectories`, and its files.
    fn add(
        &mut self,
        Directory { own, files }: &Directory<'_>,
        subdirectories: &[u64],
        draft: &Draft<'_>,
        placed: &Placed,
    ) -> Result<()> {
        let check = |what, amount, field: Field, unit| {
            Error::check_limit(what, amount, field.max, unit)
                .map_err(|error| error.within(format!("member {}/", own.path)))
        };
        check("the archive", self.directory_count() + 1, header::DIRECTORY_COUNT, "directories")?;
        check("what comes before it", self.file_count(), directory::FIRST_FILE, "files")?;
        check("the directory", files.len() as u64, directory::FILE_COUNT, "files")?;

        let file_names_start = own.name_start + own.name.len() as u64 + 1;
        let fields = [
            (directory::PATH_CRC, own.crc32),
            (directory::FIRST_HASH, self.hash_count()),
            (directory::HASH_COUNT, subdirectories.len() as u64),
            (directory::FIRST_FILE, self.file_count()),
            (directory::FILE_COUNT, files.len() as u64),
            (directory::FILE_NAMES_START, file_names_start),
            (directory::PATH_START, own.name_start),
        ];
        self.directories.push(directory::SIZE, &fields)?;
        for &crc32 in subdirectories {
            self.hashes.push_number(hash::PATH_CRC, crc32)?;
        }
        for &(ref named, index) in files {
            let fields = [
                (file::NAME_CRC, named.crc32),
                (file::NAME_START, named.name_start - file_names_start),
                (file::DATA_START, placed.relative(index)),
                (file::DATA_SIZE, draft.files[index].size),
            ];
            self.files.push(file::SIZE, &fields)?;
        }
        Ok(())
    }

    /// Fills in what the archive's header says of these tables.
    pub fn set_counts(&self, head: &mut Table) -> Result<()> {
        let tables = [&self.directories, &self.hashes, &self.files, &self.names];
        let size = tables.into_iter().map(Table::size).sum::<u64>() + TABLES_OVERHEAD;
        head.set(header::DIRECTORY_COUNT, self.directory_count())?;
        head.set(header::HASH_COUNT, self.hash_count())?;
        head.set(header::FILE_COUNT, self.file_count())?;
        head.set(header::TABLES_SIZE, size.next_multiple_of(ALIGNMENT))?;
        head.set(header::SECOND_DIRECTORY_COUNT, self.directory_count())?;
        head.set(header::SECOND_FILE_COUNT, self.file_count())
    }
}
