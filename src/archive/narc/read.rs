use super::sections::Sections;
use super::{LEAST_ALIGNMENT, folder, member, name, numbered};
use crate::archive::listing::{Entry, Listing, check_depth};
use crate::error::{Error, Result};
use crate::view::View;

struct Reader<'a> {
    sections: Sections<'a>,
    /// By member.
    is_listed: Vec<bool>,
    /// By folder.
    is_visited: Vec<bool>,
}

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let sections = Sections::of(listing.view())?;
    let count = sections.members.size() / member::SIZE;
    let mut reader = Reader {
        sections,
        is_listed: vec![false; count as usize],
        is_visited: vec![false; folder::MAX_COUNT as usize],
    };
    let root = listing.add_directory(Entry { parent: None, name: b"", at: 0 })?;
    if sections.has_names() {
        reader.read_folder(0, root, 0, listing)?;
    }
    for index in 0..count {
        if !reader.is_listed[index as usize] {
            reader.read_member(index, root, numbered(index).as_bytes(), listing)?;
        }
    }
    Ok(())
}

impl Reader<'_> {
    fn read_member(
        &mut self,
        index: u64,
        parent: usize,
        name: &[u8],
        listing: &mut Listing<'_>,
    ) -> Result<()> {
        let members = self.sections.members;
        let record = members.part(index * member::SIZE, member::SIZE, "a named member's entry")?;
        if std::mem::replace(&mut self.is_listed[index as usize], true) {
            return Err(Error::malformed("two names lead to the member", record.offset));
        }
        let start = record.get(member::DATA_START)?;
        let Some(size) = record.get(member::DATA_END)?.checked_sub(start) else {
            return Err(Error::malformed("a member ends before it starts", record.offset));
        };
        let entry = Entry { parent: Some(parent), name, at: record.offset };
        listing.add_file(entry, self.sections.data_start + start, size)
    }

    /// Lists the folder with this `index`, whose own record in the listing is `parent`.
    fn read_folder(
        &mut self,
        index: u64,
        parent: usize,
        depth: usize,
        listing: &mut Listing<'_>,
    ) -> Result<()> {
        check_depth(depth)?;
        let names = self.sections.names;
        let record = names.part(index * folder::SIZE, folder::SIZE, "a folder")?;
        if std::mem::replace(&mut self.is_visited[index as usize], true) {
            let problem = "a cycle or second link leads to the folder";
            return Err(Error::malformed(problem, record.offset));
        }
        let mut at = record.get(folder::LIST_START)?;
        let mut next_member = record.get(folder::FIRST_MEMBER)?;
        while !is_end_of_list(names, at) {
            let is_folder = names.get_in(at, name::IS_FOLDER)? == 1;
            let name =
                names.part(at + name::HEADER_SIZE, names.get_in(at, name::LENGTH)?, "a name")?;
            at += name::HEADER_SIZE + name.size();
            if is_folder {
                let entry = Entry { parent: Some(parent), name: name.bytes, at: name.offset };
                let inner = listing.add_directory(entry)?;
                let inner_index = names.get_in(at, name::FOLDER_ID)? % folder::MAX_COUNT;
                self.read_folder(inner_index, inner, depth + 1, listing)?;
                at += name::FOLDER_ID.size;
            } else {
                self.read_member(next_member, parent, name.bytes, listing)?;
                next_member += 1;
            }
        }
        Ok(())
    }
}

/// Some tools let the end of the section, or its padding, close the last list.
fn is_end_of_list(names: View<'_>, at: u64) -> bool {
    let rest = names.bytes.get(at as usize..).unwrap_or_default();
    let is_padding = (rest.len() as u64) < LEAST_ALIGNMENT && rest.iter().all(|&byte| byte == 0xFF);
    is_padding || rest.starts_with(&[0])
}
