use super::{directory, file, header};
use crate::archive::level5::decode_table;
use crate::archive::listing::{Entry, Listing, name_at};
use crate::error::{Error, Result};
use crate::view::View;

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let archive = listing.view();
    let mut table = |start| {
        let slot = archive.rest(archive.get(start)?, "a table")?;
        listing.add_container(slot.offset);
        decode_table(slot)
    };
    let decoded = [
        table(header::DIRECTORIES_START)?,
        table(header::FILES_START)?,
        table(header::NAMES_START)?,
    ];
    let [directories, files, names] = decoded.each_ref().map(|table| View::little_endian(table));
    // The directory hashes are not needed, but they are a container too.
    listing.add_container(archive.get(header::HASHES_START)?);
    let data_start = archive.get(header::DATA_START)?;

    // A position in a decoded table would mean nothing to the reader of the message.
    let container = archive.get(header::DIRECTORIES_START)?;
    let outside =
        |_| Error::malformed("an entry lies outside its table, from the directories", container);
    let count = archive.get(header::DIRECTORY_COUNT)?;
    for own in directories.records(0, count, directory::SIZE, "").map_err(outside)? {
        let path = name_at(names, own.get(directory::PATH_START)?).map_err(outside)?;
        let parent =
            Some(listing.add_directory(Entry { parent: None, name: path, at: own.offset })?);
        let first = own.get(directory::FIRST_FILE)? * file::SIZE;
        let count = own.get(directory::FILE_COUNT)?;
        let names_start = own.get(directory::FILE_NAMES_START)?;
        for record in files.records(first, count, file::SIZE, "").map_err(outside)? {
            let name =
                name_at(names, names_start + record.get(file::NAME_START)?).map_err(outside)?;
            let start = data_start + record.get(file::DATA_START)?;
            let size = record.get(file::DATA_SIZE)?;
            listing.add_file(Entry { parent, name, at: record.offset }, start, size)?;
            listing.check_name_crc(name, record.get(file::NAME_CRC)?);
        }
    }
    Ok(())
}
