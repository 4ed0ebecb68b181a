use super::{WORD, entry, header};
use crate::archive::level5::decode_table;
use crate::archive::listing::{Entry, Listing, name_at};
use crate::error::{Error, Result};
use crate::view::View;

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let file = listing.view();
    let position = |field| file.get(field).map(|words| WORD * words);
    let entries_start = position(header::ENTRIES_START)?;
    let records =
        file.records(entries_start, file.get(header::COUNT)?, entry::SIZE, "the entries")?;
    // Some tools round the container's length down. It ends itself.
    let names_slot = file.rest(position(header::NAMES_START)?, "the names")?;
    let names = decode_table(names_slot)?;
    listing.add_container(names_slot.offset);
    let data_start = position(header::DATA_START)?;

    for record in records {
        let name = name_at(View::little_endian(&names), record.get(entry::NAME_START)?)
            .map_err(|_| Error::malformed("a name lies outside the name table", record.offset))?;
        let start = data_start + WORD * get_split(record, entry::DATA_START)?;
        let size = get_split(record, entry::DATA_SIZE)?;
        listing.add_file(Entry { parent: None, name, at: record.offset }, start, size)?;
        listing.check_name_crc(name, record.get(entry::NAME_CRC)?);
    }
    Ok(())
}

fn get_split(record: View<'_>, field: entry::Split) -> Result<u64> {
    Ok(record.get(field.high)? << 16 | record.get(field.low)?)
}
