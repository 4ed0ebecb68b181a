use super::{FOLDER, FOLDER_ID, MEMBER, SECTION};
use crate::archive::listing::{Listing, check_depth};
use crate::error::{Error, Result};
use crate::view::View;

/// The payloads of the three sections.
pub(super) struct Sections<'a> {
    /// Without their count.
    pub members: View<'a>,
    pub names: View<'a>,
    /// Where the data starts.
    pub data: u64,
}

impl<'a> Sections<'a> {
    pub fn of(file: View<'a>) -> Result<Self> {
        let start = |at, magic: &[u8]| match file
            .part(at, SECTION, "a section")?
            .bytes
            .starts_with(magic)
        {
            true => Ok(at + SECTION),
            false => Err(Error::malformed("no BTAF, BTNF or GMIF section", at)),
        };
        let payload = |at, magic| {
            file.part(start(at, magic)?, file.u32(at + 4)?.saturating_sub(SECTION), "a section")
        };
        let table = payload(file.u16(0x0C)?, b"BTAF")?;
        let names = payload(table.offset + table.size(), b"BTNF")?;
        let members = table.part(4, table.u16(0)? * MEMBER, "the members")?;
        Ok(Self { members, names, data: start(names.offset + names.size(), b"GMIF")? })
    }

    pub fn has_names(&self) -> bool {
        self.names.u32(0).is_ok_and(|root| root >= FOLDER)
    }
}

/// What a member without a name is called.
pub(super) fn numbered(index: u64) -> String {
    format!("{index:04}.bin")
}

struct Reader<'a> {
    sections: Sections<'a>,
    is_listed: Vec<bool>,
    is_visited: Vec<bool>,
}

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let sections = Sections::of(listing.view(false))?;
    let count = sections.members.size() / MEMBER;
    let mut reader = Reader {
        sections,
        is_listed: vec![false; count as usize],
        is_visited: vec![false; 0x1000],
    };
    let root = listing.directory((None, b"", 0))?;
    if reader.sections.has_names() {
        reader.walk(0, root, 0, listing)?;
    }
    for index in 0..count {
        if !reader.is_listed[index as usize] {
            reader.member(index, root, numbered(index).as_bytes(), listing)?;
        }
    }
    Ok(())
}

impl Reader<'_> {
    fn member(
        &mut self,
        index: u64,
        parent: usize,
        name: &[u8],
        listing: &mut Listing<'_>,
    ) -> Result<()> {
        let entry = self.sections.members.part(index * MEMBER, MEMBER, "a named member's entry")?;
        let refuse = |problem| Error::malformed(problem, entry.offset);
        if std::mem::replace(&mut self.is_listed[index as usize], true) {
            return Err(refuse("two names lead to the member"));
        }
        let start = entry.u32(0)?;
        let size =
            entry.u32(4)?.checked_sub(start).ok_or(refuse("a member ends before it starts"))?;
        listing.file((Some(parent), name, entry.offset), self.sections.data + start, size, None)
    }

    fn walk(
        &mut self,
        folder: u64,
        parent: usize,
        depth: usize,
        listing: &mut Listing<'_>,
    ) -> Result<()> {
        check_depth(depth)?;
        let names = self.sections.names;
        let record = names.part(folder * FOLDER, FOLDER, "a folder")?;
        if std::mem::replace(&mut self.is_visited[folder as usize], true) {
            return Err(Error::malformed(
                "a cycle or second link leads to the folder",
                record.offset,
            ));
        }
        let (mut at, mut index) = (record.u32(0)?, record.u16(4)?);
        // Some tools let the end of the section close the last list.
        while let Ok(first @ 1..) = names.u8(at) {
            if names.bytes[at as usize..].iter().take(4).all(|&byte| byte == 0xFF)
                && names.size() - at < 4
            {
                break;
            }
            let name = names.part(at + 1, first & 0x7F, "a name")?;
            at += 1 + name.size();
            if first < 0x80 {
                self.member(index, parent, name.bytes, listing)?;
                index += 1;
            } else {
                let inner = listing.directory((Some(parent), name.bytes, name.offset))?;
                self.walk(names.u16(at)? & !FOLDER_ID, inner, depth + 1, listing)?;
                at += 2;
            }
        }
        Ok(())
    }
}
