use super::sections;
use crate::archive::listing::{Entry, Listing};
use crate::archive::nitro::{Reader, numbered};
use crate::error::Result;

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    let mut reader = Reader::new(sections::find(listing.view())?);
    let root = listing.add_directory(Entry { parent: None, name: b"", at: 0 })?;
    reader.read_named(root, listing)?;
    for index in reader.unlisted() {
        reader.read_member(index, root, numbered(index).as_bytes(), listing)?;
    }
    Ok(())
}
