//! What is reported of a stream, whatever its format.

use std::io::{self, BufRead};

use super::table::Header;
use crate::Stream;

/// A stream that decodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// Its format and header.
    pub header: Header,
    /// Where it starts.
    pub offset: u64,
    /// The bytes that it occupies, without padding.
    pub size: u64,
    /// The bytes that it decodes to.
    pub decoded_size: u64,
    /// The CRC-32 of those.
    pub crc32: u32,
}

impl Found {
    /// Reads `stream` to its end, telling `progress` how much it has consumed and decoded.
    pub(crate) fn of<R: BufRead>(
        stream: &mut Stream<R, Header>,
        mut progress: impl FnMut(u64, u64),
    ) -> io::Result<Self> {
        let mut crc32 = crc32fast::Hasher::new();
        let mut decoded_size = 0;
        stream.for_each_chunk(|chunk, consumed| {
            crc32.update(chunk);
            decoded_size += chunk.len() as u64;
            progress(consumed, decoded_size);
            Ok(())
        })?;
        Ok(Self {
            header: *stream.header(),
            offset: 0,
            size: stream.consumed(),
            decoded_size,
            crc32: crc32.finalize(),
        })
    }

    /// The same stream, in a file that holds its surroundings at `offset`.
    pub(crate) fn shifted(self, offset: u64) -> Self {
        Self { offset: self.offset + offset, ..self }
    }
}
