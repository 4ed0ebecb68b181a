use super::{Tables, folder, member, name};
use crate::archive::listing::{Entry, Listing, check_depth};
use crate::error::{Error, Result};

/// The names are padded to a multiple of this.
const WORD: usize = 4;

pub(in crate::archive) struct Reader<'a> {
    tables: Tables<'a>,
    /// By member.
    is_listed: Vec<bool>,
    /// By folder.
    is_visited: Vec<bool>,
}

impl<'a> Reader<'a> {
    pub fn new(tables: Tables<'a>) -> Self {
        Self {
            tables,
            is_listed: vec![false; tables.member_count() as usize],
            is_visited: vec![false; folder::MAX_COUNT as usize],
        }
    }

    /// Lists all that has a name, under the listing's record `root`.
    pub fn read_named(&mut self, root: usize, listing: &mut Listing<'_>) -> Result<()> {
        if !self.tables.has_names() {
            return Ok(());
        }
        self.read_folder(0, root, 0, listing)
    }

    /// The indexes of the members that are still to be listed.
    pub fn unlisted(&self) -> Vec<u64> {
        (0..self.tables.member_count()).filter(|&index| !self.is_listed[index as usize]).collect()
    }

    pub fn read_member(
        &mut self,
        index: u64,
        parent: usize,
        name: &[u8],
        listing: &mut Listing<'_>,
    ) -> Result<()> {
        let members = self.tables.members;
        let record = members.part(index * member::SIZE, member::SIZE, "a named member's entry")?;
        if std::mem::replace(&mut self.is_listed[index as usize], true) {
            return Err(Error::malformed("two names lead to the member", record.offset));
        }
        let start = record.get(member::DATA_START)?;
        let Some(size) = record.get(member::DATA_END)?.checked_sub(start) else {
            return Err(Error::malformed("a member ends before it starts", record.offset));
        };
        let entry = Entry { parent: Some(parent), name, at: record.offset };
        listing.add_file(entry, self.tables.data_start + start, size)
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
        let names = self.tables.names;
        let record = names.part(index * folder::SIZE, folder::SIZE, "a folder")?;
        if std::mem::replace(&mut self.is_visited[index as usize], true) {
            let problem = "a cycle or second link leads to the folder";
            return Err(Error::malformed(problem, record.offset));
        }
        let mut at = record.get(folder::LIST_START)?;
        let mut next_member = record.get(folder::FIRST_MEMBER)?;
        while !self.is_end_of_list(at) {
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

    fn is_end_of_list(&self, at: u64) -> bool {
        let rest = self.tables.names.bytes.get(at as usize..).unwrap_or_default();
        let is_padding = rest.len() < WORD && rest.iter().all(|&byte| byte == 0xFF);
        rest.starts_with(&[0]) || (is_padding && self.tables.allows_open_lists)
    }
}
