use std::borrow::Cow;
use std::collections::HashMap;

use super::{NAME_UNIT, entry, header, nameless_name, sfat, sfnt};
use crate::archive::listing::{Entry, Listing, name_at};
use crate::error::{Error, Result};
use crate::view::View;

/// Where an archive's tables are.
pub(super) struct Tables<'a> {
    /// In its byte order.
    pub file: View<'a>,
    is_big_endian: bool,
    data_start: u64,
    /// From the header of the entries on.
    sfat: View<'a>,
}

impl<'a> Tables<'a> {
    pub fn of(bytes: &'a [u8]) -> Result<Self> {
        let is_big_endian = match View::little_endian(bytes).get(header::BYTE_ORDER)? {
            header::MARK => false,
            header::SWAPPED_MARK => true,
            _ => return Err(Error::malformed("unknown byte order mark", header::BYTE_ORDER.at)),
        };
        let file = View::new(bytes, is_big_endian);
        let data_start = file.get(header::DATA_START)?;
        let sfat = block(file, file.get(header::HEADER_SIZE)?, sfat::MAGIC)?;
        Ok(Self { file, is_big_endian, data_start, sfat })
    }

    pub fn entries(&self) -> Result<impl Iterator<Item = View<'a>> + use<'a>> {
        let first = self.sfat.get(sfat::HEADER_SIZE)?;
        self.sfat.records(first, self.sfat.get(sfat::COUNT)?, entry::SIZE, "the entries")
    }

    fn names(&self) -> Result<View<'a>> {
        let at = self.sfat.get(sfat::HEADER_SIZE)? + self.sfat.get(sfat::COUNT)? * entry::SIZE;
        let sfnt = block(self.sfat, at, sfnt::MAGIC)?;
        sfnt.rest(sfnt.get(sfnt::HEADER_SIZE)?, "the names")
    }

    /// Where an entry's data starts in the archive, and its size.
    pub fn data_of(&self, record: View<'_>) -> Result<(u64, u64)> {
        let start = record.get(entry::DATA_START)?;
        match record.get(entry::DATA_END)?.checked_sub(start) {
            Some(size) => Ok((self.data_start + start, size)),
            None => Err(Error::malformed("a member ends before it starts", record.offset)),
        }
    }
}

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let tables = Tables::of(listing.view().bytes)?;
    listing.set_big_endian(tables.is_big_endian);
    let records = tables.entries()?;
    let names = tables.names()?;

    // How many nameless members have had each hash.
    let mut nameless = HashMap::<u64, usize>::new();
    for record in records {
        let (start, size) = tables.data_of(record)?;
        let name: Cow<'_, [u8]> = if record.get(entry::NAME)? == 0 {
            let hash = record.get(entry::HASH)?;
            let count = nameless.entry(hash).or_default();
            *count += 1;
            nameless_name(hash, *count).into_bytes().into()
        } else {
            name_at(names, NAME_UNIT * record.get(entry::NAME_START)?)?.into()
        };
        let entry = Entry { parent: None, name: &name, at: record.offset };
        listing.add_file(entry, start, size)?;
    }
    Ok(())
}

/// Everything from the block header at `at` on.
fn block<'a>(view: View<'a>, at: u64, magic: &[u8]) -> Result<View<'a>> {
    let start = view.part(at, magic.len() as u64, "a table's header")?;
    if start.bytes != magic {
        return Err(Error::malformed("no SFAT or SFNT table", start.offset));
    }
    view.rest(at, "a table")
}
