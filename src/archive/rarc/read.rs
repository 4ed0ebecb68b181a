use super::{BIG_ENDIAN_MAGIC, INFO, directory, entry, flag, header, info};
use crate::archive::listing::{Entry, Listing, check_depth, name_at};
use crate::error::{Error, Result};
use crate::view::View;

struct Reader<'a> {
    directories: View<'a>,
    entries: View<'a>,
    names: View<'a>,
    data_start: u64,
    is_visited: Vec<bool>,
    /// Entries not yet read. Directories that share them could otherwise take quadratic time.
    unread: u64,
}

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    listing.set_big_endian(listing.view().bytes.starts_with(BIG_ENDIAN_MAGIC));
    let file = listing.view();
    let tables = file.rest(INFO, "the header")?;
    let table =
        |start, count, size, what| tables.part(tables.get(start)?, tables.get(count)? * size, what);
    let directories =
        table(info::DIRECTORIES_START, info::DIRECTORY_COUNT, directory::SIZE, "the directories")?;
    let entries = table(info::ENTRIES_START, info::ENTRY_COUNT, entry::SIZE, "the entries")?;
    let mut reader = Reader {
        directories,
        entries,
        names: table(info::NAMES_START, info::NAMES_SIZE, 1, "the names")?,
        data_start: INFO + file.get(header::DATA_START)?,
        is_visited: vec![false; (directories.size() / directory::SIZE) as usize],
        unread: entries.size() / entry::SIZE,
    };
    let name = name_at(reader.names, directories.get(directory::NAME_START)?)?;
    let root = listing.add_directory(Entry { parent: None, name, at: 0 })?;
    reader.read_directory(0, root, 1, listing)
}

impl Reader<'_> {
    /// Lists the directory with this `index`, whose own record in the listing is `parent`.
    fn read_directory(
        &mut self,
        index: u64,
        parent: usize,
        depth: usize,
        listing: &mut Listing<'_>,
    ) -> Result<()> {
        check_depth(depth)?;
        let own = self.directories.part(index * directory::SIZE, directory::SIZE, "a directory")?;
        let malformed = |problem| Error::malformed(problem, own.offset);
        if std::mem::replace(&mut self.is_visited[index as usize], true) {
            return Err(malformed("a cycle or second link leads to the directory"));
        }
        let count = own.get(directory::ENTRY_COUNT)?;
        let first = own.get(directory::FIRST_ENTRY)? * entry::SIZE;
        let records = self.entries.records(first, count, entry::SIZE, "a directory's entries")?;
        self.unread =
            self.unread.checked_sub(count).ok_or_else(|| malformed("directories share entries"))?;

        for record in records {
            let name = name_at(self.names, record.get(entry::NAME_START)?)?;
            let entry = Entry { parent: Some(parent), name, at: record.offset };
            if record.get(entry::FLAGS)? & flag::DIRECTORY == 0 {
                let start = self.data_start + record.get(entry::DATA_START)?;
                listing.add_file(entry, start, record.get(entry::DATA_SIZE)?)?;
            } else if !matches!(name, b"." | b"..") {
                let inner = listing.add_directory(entry)?;
                self.read_directory(
                    record.get(entry::DIRECTORY_INDEX)?,
                    inner,
                    depth + 1,
                    listing,
                )?;
            }
        }
        Ok(())
    }
}
