//! Bytes that may be too many to hold in memory.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::bytes::Bytes;
use super::close::close;
use super::origin::Origin;
use super::temporary::Temporary;
use crate::memory;

/// More than this goes to a temporary file, so that memory does not follow an archive's size.
pub(crate) const MAX_HELD: u64 = 16 << 20;
const BUFFER: usize = 256 << 10;

/// A finished file's bytes, wherever they are kept.
pub(crate) enum Data {
    Held(Vec<u8>),
    /// One of the user's files, as it is.
    File(PathBuf),
    Spilled(Temporary),
}

/// Whether `path` is a regular file that has just these `bytes`.
pub(crate) fn has_content(path: &Path, bytes: &[u8]) -> bool {
    path.symlink_metadata().is_ok_and(|file| file.is_file() && file.len() == bytes.len() as u64)
        && Location::File(path).has_at(0, bytes).unwrap_or(false)
}

/// Where bytes go that are too many to hold.
#[derive(Clone, Copy, Default)]
pub(crate) struct Spill<'a> {
    /// `None` for the system's temporary folder.
    pub directory: Option<&'a Path>,
    pub origin: Origin<'a>,
}

/// Where some bytes can be read.
#[derive(Clone, Copy)]
pub(crate) enum Location<'a> {
    Memory(&'a [u8]),
    File(&'a Path),
}

impl Data {
    /// The `size` bytes that `write` gives: in memory, or in a temporary file if they are many.
    pub fn written(
        size: u64,
        spill: Spill<'_>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        if size > MAX_HELD {
            return Self::spilled(spill, write);
        }
        let mut bytes = Vec::new();
        memory::reserve_to_fill(&mut bytes, size as usize)?;
        write(&mut bytes)?;
        Ok(Self::Held(bytes))
    }

    /// What `write` gives, in a temporary file.
    pub fn spilled(
        spill: Spill<'_>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        let directory = spill.directory.map_or_else(std::env::temp_dir, Path::to_path_buf);
        let (temporary, file) = Temporary::file(&directory, spill.origin.metadata)?;
        let mut out = BufWriter::with_capacity(BUFFER, spill.origin.writer(&file));
        write(&mut out)?;
        out.into_inner()?;
        close(file)?;
        Ok(Self::Spilled(temporary))
    }

    pub fn location(&self) -> Location<'_> {
        match self {
            Self::Held(bytes) => Location::Memory(bytes),
            Self::File(path) => Location::File(path),
            Self::Spilled(temporary) => Location::File(temporary.path()),
        }
    }
}

impl Location<'_> {
    /// Runs `read` on all of the bytes. A large file is mapped for that.
    pub fn with_bytes<T>(self, read: impl FnOnce(&[u8]) -> T) -> io::Result<T> {
        match self {
            Self::Memory(bytes) => Ok(read(bytes)),
            Self::File(path) => {
                let (bytes, _) = Bytes::read(path)?;
                Ok(read(&bytes))
            }
        }
    }

    /// A file is read rather than mapped, which leaves no pages behind.
    pub fn copy_to(self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Memory(bytes) => out.write_all(bytes),
            Self::File(path) => {
                io::copy(&mut BufReader::with_capacity(BUFFER, File::open(path)?), out)?;
                Ok(())
            }
        }
    }

    /// Whether `expected` stands at `offset`. This too reads a file rather than map it.
    pub fn has_at(self, offset: u64, expected: &[u8]) -> io::Result<bool> {
        let path = match self {
            Self::File(path) => path,
            Self::Memory(bytes) => {
                return Ok(bytes.get(offset as usize..).unwrap_or_default().starts_with(expected));
            }
        };
        let mut file = File::open(path)?;
        if offset > 0 {
            file.seek(SeekFrom::Start(offset))?;
        }
        let mut buffer = vec![0; expected.len().min(BUFFER)];
        for chunk in expected.chunks(BUFFER) {
            let found = &mut buffer[..chunk.len()];
            file.read_exact(found)?;
            if found != chunk {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
