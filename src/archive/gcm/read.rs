use super::disc::{NAMES, System};
use super::{FILES, FST, SYSTEM};
use crate::archive::fst::node;
use crate::archive::listing::{Entry, Listing};
use crate::error::{Error, ErrorKind, Result};
use crate::view::View;

/// Where an ISO 9660 file system has its first volume descriptor, and how that starts.
const VOLUME_START: u64 = 0x8000;
const VOLUME_MAGIC: &[u8] = b"CD001";

pub(in crate::archive) fn read(listing: &mut Listing<'_>) -> Result<()> {
    listing.set_big_endian(true);
    let disc = listing.view();
    let listed = list(disc, listing);
    // Then what looks like room between the files holds those of another file system.
    if has_volume(disc) && !listing.has_member_at(VOLUME_START) {
        return Err(Error::refused(
            "this is a homebrew disc, whose files are in an ISO 9660 file system",
        ));
    }
    listed.map_err(|error| match *error.kind() {
        ErrorKind::OutOfBounds { end, .. } if end == disc.size() => {
            let reason = format!("the image is cut short or damaged: {error}");
            ErrorKind::Refused { reason }.at(error.offset())
        }
        _ => error,
    })
}

fn has_volume(disc: View<'_>) -> bool {
    // The first byte is the descriptor's type.
    disc.rest(VOLUME_START + 1, "a volume").is_ok_and(|rest| rest.bytes.starts_with(VOLUME_MAGIC))
}

fn list(disc: View<'_>, listing: &mut Listing<'_>) -> Result<()> {
    let parts = System::of(disc)?;
    let entry = |parent, name: &'static str| Entry { parent, name: name.as_bytes(), at: 0 };
    let root = listing.add_directory(entry(None, ""))?;
    let system = listing.add_directory(entry(Some(root), SYSTEM))?;
    for (name, part) in NAMES.all().into_iter().zip(parts.all()) {
        listing.add_file(entry(Some(system), name), part.offset, part.size())?;
    }

    // Zeros would otherwise read as a disc without files.
    if parts.fst.get(node::KIND)? == node::FILE || parts.fst.get(node::END)? == 0 {
        return Err(Error::malformed("the table of files has no root", parts.fst.offset));
    }
    let files = listing.add_directory(entry(Some(root), FILES))?;
    FST.read(parts.fst, 0, files, listing)
}
