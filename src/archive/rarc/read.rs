use super::{DIRECTORY, ENTRY, INFO, IS_DIRECTORY};
use crate::archive::listing::{Listing, check_depth, name_at};
use crate::error::{Error, Result};
use crate::view::View;

struct Tables<'a> {
    directories: View<'a>,
    entries: View<'a>,
    names: View<'a>,
    /// Where the data starts.
    data: u64,
    visited: Vec<bool>,
    /// Entries not yet read. Directories that share them could otherwise take quadratic time.
    unread: u64,
}

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let is_big_endian = listing.view(true).bytes.starts_with(b"RARC");
    let file = listing.view(is_big_endian);
    let info = file.rest(INFO, "the header")?;
    let table = |field, size, what| info.part(info.u32(field + 4)?, info.u32(field)? * size, what);
    let (directories, entries) =
        (table(0, DIRECTORY, "the directories")?, table(8, ENTRY, "the entries")?);
    let mut tables = Tables {
        directories,
        entries,
        names: table(16, 1, "the names")?,
        data: INFO + file.u32(0x0C)?,
        visited: vec![false; (directories.size() / DIRECTORY) as usize],
        unread: entries.size() / ENTRY,
    };
    let root = listing.directory((None, name_at(tables.names, directories.u32(4)?)?, 0))?;
    tables.walk(0, root, 1, listing)
}

impl Tables<'_> {
    fn walk(
        &mut self,
        index: u64,
        parent: usize,
        depth: usize,
        listing: &mut Listing<'_>,
    ) -> Result<()> {
        check_depth(depth)?;
        let directory = self.directories.part(index * DIRECTORY, DIRECTORY, "a directory")?;
        let refuse = |problem| Error::malformed(problem, directory.offset);
        if std::mem::replace(&mut self.visited[index as usize], true) {
            return Err(refuse("a cycle or second link leads to the directory"));
        }
        let (count, first) = (directory.u16(10)?, directory.u32(12)?);
        let entries = self.entries.records(first * ENTRY, count, ENTRY, "a directory's entries")?;
        self.unread = self.unread.checked_sub(count).ok_or(refuse("directories share entries"))?;
        for entry in entries {
            let (word, target) = (entry.u32(4)?, entry.u32(8)?);
            let listed = (Some(parent), name_at(self.names, word & 0xFF_FFFF)?, entry.offset);
            if word >> 24 & IS_DIRECTORY == 0 {
                listing.file(listed, self.data + target, entry.u32(12)?, None)?;
            } else if !matches!(listed.1, b"." | b"..") {
                let inner = listing.directory(listed)?;
                self.walk(target, inner, depth + 1, listing)?;
            }
        }
        Ok(())
    }
}
