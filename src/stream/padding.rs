//! Whether what follows a stream is only padding.

use std::io::{self, Write};

/// So many bytes of anything are padding: hosts round their slots up, and leave stale bytes there.
const MAX_ARBITRARY: u64 = 32;

/// A summary of the bytes after a stream, which are written to it.
#[derive(Default)]
pub(crate) struct Trailer {
    size: u64,
    has_content: bool,
}

impl Trailer {
    pub fn of(bytes: &[u8]) -> Self {
        // Whole blocks without an early exit, which the compiler turns into vector code.
        let has_content =
            |block: &[u8]| block.iter().fold(false, |any, b| any | !matches!(b, 0 | 0xFF));
        Self { size: bytes.len() as u64, has_content: bytes.chunks(256).any(has_content) }
    }

    pub fn add(&mut self, bytes: &[u8]) {
        self.size += bytes.len() as u64;
        self.has_content = self.has_content || Self::of(bytes).has_content;
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// Whether every byte is 0x00 or 0xFF.
    pub fn is_blank(&self) -> bool {
        !self.has_content
    }

    pub fn is_padding(&self) -> bool {
        self.size <= MAX_ARBITRARY || self.is_blank()
    }
}

impl Write for Trailer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.add(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
