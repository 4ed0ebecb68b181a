//! A finished file's bytes, wherever they are kept.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::archive::Content;
use crate::files::{Bytes, Temporary};

/// More than this goes to a temporary file, so that memory does not follow an archive's size.
pub(super) const MAX_HELD: u64 = 16 << 20;
const BUFFER: usize = 256 << 10;

pub(crate) enum Data {
    Held(Vec<u8>),
    /// A file of the tree, as it is.
    File(PathBuf),
    Spilled(Temporary),
}

/// Where bytes go that are too many to hold, and the file whose permissions they take.
#[derive(Clone, Copy)]
pub(super) struct Spill<'a>(pub &'a Path, pub Option<&'a Metadata>);

impl Data {
    /// What `write` gives, in memory or else in a temporary file.
    pub(super) fn written(
        is_held: bool,
        size: u64,
        spill: Spill<'_>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        if is_held {
            let mut bytes = Vec::new();
            bytes.try_reserve_exact(size as usize)?;
            return write(&mut bytes).map(|()| Self::Held(bytes));
        }
        let (temporary, file) = Temporary::file(spill.0, spill.1)?;
        let mut out = BufWriter::with_capacity(BUFFER, file);
        write(&mut out).and_then(|()| out.flush()).map(|()| Self::Spilled(temporary))
    }

    /// The file that has the bytes, or else the bytes.
    fn place(&self) -> Result<&Path, &[u8]> {
        match self {
            Self::Held(bytes) => Err(bytes),
            Self::File(path) => Ok(path),
            Self::Spilled(temporary) => Ok(temporary.path()),
        }
    }

    pub(super) fn with<T>(&self, read: impl FnOnce(&[u8]) -> T) -> io::Result<T> {
        match self.place() {
            Ok(path) => Ok(read(&Bytes::read(path)?.0)),
            Err(bytes) => Ok(read(bytes)),
        }
    }

    /// Reads from `offset` on. Unlike a mapping, that leaves no pages behind.
    pub fn reader(&self, offset: u64) -> io::Result<Box<dyn Read + '_>> {
        match self.place() {
            Ok(path) => {
                let mut file = File::open(path)?;
                file.seek(SeekFrom::Start(offset))?;
                Ok(Box::new(file))
            }
            Err(bytes) => Ok(Box::new(bytes.get(offset as usize..).unwrap_or_default())),
        }
    }

    pub(super) fn content(&self) -> io::Result<Content> {
        self.with(Content::of)
    }

    /// Whether `expected` stands at `offset`.
    pub(super) fn has_at(&self, offset: u64, expected: &[u8]) -> bool {
        let (mut buffer, reader) = (vec![0; expected.len().min(BUFFER)], self.reader(offset));
        reader.is_ok_and(|mut reader| {
            expected.chunks(BUFFER).all(|part| {
                reader.read_exact(&mut buffer[..part.len()]).is_ok()
                    && buffer[..part.len()] == *part
            })
        })
    }
}
