//! What a writer is given.

use std::io;

use crate::archive::table::Format;
use crate::archive::types::Archive;
use crate::files::Location;

/// How to build an archive from nothing.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct BuildOptions {
    /// Write little-endian, in the formats that have both byte orders. The others always are.
    pub little_endian: bool,
    /// Put everything in a U8 archive inside a directory called `.`, as Mario Kart Wii does.
    pub dot_root: bool,
}

/// What an archive is made after.
#[derive(Clone, Copy)]
pub(crate) enum Template<'a> {
    New { format: Format, options: &'a BuildOptions },
    Original(&'a Archive<'a>),
}

impl<'a> Template<'a> {
    pub fn format(self) -> Format {
        match self {
            Self::New { format, .. } => format,
            Self::Original(archive) => archive.format,
        }
    }

    pub fn original(self) -> Option<&'a Archive<'a>> {
        match self {
            Self::New { .. } => None,
            Self::Original(archive) => Some(archive),
        }
    }

    pub(super) fn is_big_endian(self) -> bool {
        match self {
            Self::New { format, options } => {
                format.layout().has_both_byte_orders && !options.little_endian
            }
            Self::Original(archive) => archive.is_big_endian,
        }
    }
}

/// A file to put in.
pub(crate) struct Item<'a> {
    pub name: &'a str,
    /// `None` if it is the original's member of that name, unchanged. Most are, and so stay small.
    pub new: Option<Box<NewData<'a>>>,
}

/// A changed or new file. Only as much is held as decides where it goes.
pub(crate) struct NewData<'a> {
    pub location: Location<'a>,
    pub size: u64,
    /// Its first and last bytes, for the headers there.
    pub head: Vec<u8>,
    pub tail: Vec<u8>,
}

impl<'a> NewData<'a> {
    const END_SIZE: usize = 0x28;

    pub fn in_memory(bytes: &'a [u8]) -> Self {
        Self::of(Location::Memory(bytes), bytes)
    }

    pub fn read(location: Location<'a>) -> io::Result<Self> {
        location.with_bytes(|bytes| Self::of(location, bytes))
    }

    fn of(location: Location<'a>, bytes: &[u8]) -> Self {
        let count = bytes.len().min(Self::END_SIZE);
        Self {
            location,
            size: bytes.len() as u64,
            head: bytes[..count].into(),
            tail: bytes[bytes.len() - count..].into(),
        }
    }
}
