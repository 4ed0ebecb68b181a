//! A file's bytes, mapped or read.

use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

use memmap2::{Mmap, MmapOptions};

/// Below this, reading a file costs less than mapping it, above all with several threads.
const MIN_MAPPED: u64 = 512 << 10;
/// The same where a file can have the memory that the last one had, which then needs no new pages.
const MIN_MAPPED_IN_TURN: u64 = 4 << 20;

pub enum Bytes {
    Mapped(Mapping),
    Held(Vec<u8>),
}

/// A file from `offset` on.
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub struct Mapping {
    map: Mmap,
    file: File,
    offset: u64,
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Mapped(mapping) => &mapping.map,
            Self::Held(bytes) => bytes,
        }
    }
}

impl Bytes {
    pub fn read(path: &Path) -> io::Result<(Self, Metadata)> {
        Self::read_mapping_from(path, MIN_MAPPED)
    }

    /// The same for one of many files, each of which will be gone through to its end.
    pub fn read_in_turn(path: &Path) -> io::Result<(Self, Metadata)> {
        Self::read_mapping_from(path, MIN_MAPPED_IN_TURN)
    }

    /// For a mere look at a file, which is skipped if it fails. A pipe can be read only once, and
    /// is left alone.
    pub fn if_regular(path: &Path) -> Option<Self> {
        path.is_file().then(|| Self::read(path).ok())?.map(|(bytes, _)| bytes)
    }

    fn read_mapping_from(path: &Path, min_mapped: u64) -> io::Result<(Self, Metadata)> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        let bytes = match Self::held_or_mapped(&file, 0, metadata.len(), min_mapped)? {
            Some(bytes) => bytes,
            None => Self::Held(std::fs::read(path)?),
        };
        Ok((bytes, metadata))
    }

    /// The `size` bytes from `position`, where a regular file stands. `None` if they can only be
    /// streamed, as in `/proc`, where files claim to be empty.
    pub fn of(file: &File, position: u64, size: u64) -> io::Result<Option<Self>> {
        Self::held_or_mapped(file, position, size, MIN_MAPPED)
    }

    pub fn mapping(&self) -> Option<&Mapping> {
        match self {
            Self::Mapped(mapping) => Some(mapping),
            Self::Held(_) => None,
        }
    }

    fn held_or_mapped(
        file: &File,
        position: u64,
        size: u64,
        min_mapped: u64,
    ) -> io::Result<Option<Self>> {
        match size {
            0 => Ok(None),
            _ if size < min_mapped => Self::held(file, size).map(Some),
            _ => Ok(Mapping::of(file, position).ok().map(Self::Mapped)),
        }
    }

    fn held(mut file: &File, size: u64) -> io::Result<Self> {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size as usize)?;
        bytes.resize(size as usize, 0);
        // `read_to_end` would start with small reads.
        let mut length = 0;
        while length < bytes.len() {
            match file.read(&mut bytes[length..]) {
                Ok(0) => bytes.truncate(length),
                Ok(count) => length += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(Self::Held(bytes))
    }
}

impl Mapping {
    #[allow(unsafe_code)]
    fn of(file: &File, offset: u64) -> io::Result<Self> {
        // SAFETY: the mapping is only read, and this crate never writes to an input. Another
        // program that changes the file meanwhile breaks this promise, as the docs' limits say;
        // nothing can rule that out.
        let map = unsafe { MmapOptions::new().offset(offset).map(file) }?;
        Ok(Self { map, file: file.try_clone()?, offset })
    }

    /// Has the system append some of `bytes` to `out`, if they lie in here, and says how many.
    #[cfg(target_os = "linux")]
    pub(super) fn copy(&self, bytes: &[u8], out: &File) -> Option<usize> {
        if !self.map.as_ptr_range().contains(&bytes.as_ptr()) {
            return None;
        }
        let mut start = self.offset + (bytes.as_ptr().addr() - self.map.as_ptr().addr()) as u64;
        let copied =
            rustix::fs::copy_file_range(&self.file, Some(&mut start), out, None, bytes.len());
        copied.ok().filter(|&count| count > 0)
    }

    #[cfg(not(target_os = "linux"))]
    pub(super) fn copy(&self, _: &[u8], _: &File) -> Option<usize> {
        None
    }
}
