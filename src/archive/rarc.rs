//! RARC: directories that each own a run of entries, which are files or links to directories.

use super::listing::{Listing, check_depth, name_at};
use crate::error::{Error, Result};
use crate::view::View;

const DIRECTORY: u64 = 16;
const ENTRY: u64 = 20;
const IS_DIRECTORY: u64 = 0x02;

struct Tables<'a> {
    directories: View<'a>,
    entries: View<'a>,
    names: View<'a>,
    data: View<'a>,
    visited: Vec<bool>,
    /// Entries not yet read. Directories that share them could otherwise take quadratic time.
    unread: u64,
}

pub(super) fn read<'a>(bytes: &'a [u8], listing: &mut Listing<'a>) -> Result<()> {
    let file = View::big_endian(bytes);
    // Every offset counts from the second header.
    let info = file.rest(0x20, "the header")?;
    let table = |field, size, what| info.part(info.u32(field + 4)?, info.u32(field)? * size, what);
    let (directories, entries) =
        (table(0, DIRECTORY, "the directories")?, table(8, ENTRY, "the entries")?);
    let mut tables = Tables {
        directories,
        entries,
        names: table(16, 1, "the names")?,
        data: info.rest(file.u32(0x0C)?, "the data")?,
        visited: vec![false; (directories.size() / DIRECTORY) as usize],
        unread: entries.size() / ENTRY,
    };
    let root = listing.directory("", name_at(tables.names, directories.u32(4)?)?)?;
    tables.walk(0, &root, 1, listing)
}

impl<'a> Tables<'a> {
    fn walk(
        &mut self,
        index: u64,
        path: &str,
        depth: usize,
        listing: &mut Listing<'a>,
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
            let (name, target) = (name_at(self.names, entry.u24(5)?)?, entry.u32(8)?);
            if entry.u8(4)? & IS_DIRECTORY == 0 {
                listing.file(
                    path,
                    name,
                    self.data.part(target, entry.u32(12)?, "a member")?,
                    None,
                )?;
            } else if !matches!(name, b"." | b"..") {
                let inner = listing.directory(path, name)?;
                self.walk(target, &inner, depth + 1, listing)?;
            }
        }
        Ok(())
    }
}
