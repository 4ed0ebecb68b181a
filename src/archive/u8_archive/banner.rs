//! A Wii banner: a header, and then a U8 archive.

use super::{BIG_ENDIAN_MAGIC, LITTLE_ENDIAN_MAGIC};

/// The magic, with the zeros that come before it.
const MAGIC: &[u8] = b"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0IMET";
/// Where `IMET` is on a disc, and in a channel, where a build tag may come first.
const MAGIC_POSITIONS: [usize; 2] = [0x40, 0x80];
/// From there to the archive.
const HEADER_SIZE: u64 = 0x5C0;

/// Where the archive starts, if `file` is a banner.
pub(super) fn archive_start(file: &[u8]) -> Option<u64> {
    if file.starts_with(BIG_ENDIAN_MAGIC) || file.starts_with(LITTLE_ENDIAN_MAGIC) {
        return None;
    }
    let has_magic = |&at: &usize| file.get(..at + 4).is_some_and(|start| start.ends_with(MAGIC));
    MAGIC_POSITIONS.into_iter().find(has_magic).map(|at| at as u64 + HEADER_SIZE)
}
