//! What is reported of a stream, whatever its format.

use std::io::{self, BufRead};

use crate::{Stream, lxp, lz77, lzss, nlz, yaz0};

/// Any format's header.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Header {
    /// Sting's LZ77.
    Lz77(lz77::Header),
    /// Yaz0, Yaz1 or Yay0.
    Yaz0(yaz0::Header),
    /// Final Fantasy VII's LZSS.
    Lzss(lzss::Header),
    /// A Level-5 container.
    Lxp(lxp::Header),
    /// One of Nintendo's GBA, DS, Wii and 3DS streams.
    Nlz(nlz::Header),
}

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

impl Header {
    /// The name of the format and of its module: `lz77`, `yaz0`, `lzss`, `lxp` or `nlz`.
    pub const fn format(&self) -> &'static str {
        match self {
            Self::Lz77(_) => "lz77",
            Self::Yaz0(_) => "yaz0",
            Self::Lzss(_) => "lzss",
            Self::Lxp(_) => "lxp",
            Self::Nlz(_) => "nlz",
        }
    }

    /// The name of the variant.
    pub const fn variant(&self) -> &'static str {
        match self {
            Self::Lz77(header) => header.variant.name(),
            Self::Yaz0(header) => header.variant.name(),
            Self::Lzss(header) => header.variant.name(),
            Self::Lxp(header) => header.variant.name(),
            Self::Nlz(header) => header.variant.name(),
        }
    }
}

impl Found {
    /// Reads `stream` to its end, telling `progress` how much it has consumed and decoded.
    pub(crate) fn of<R: BufRead>(
        stream: &mut Stream<R, Header>,
        mut progress: impl FnMut(u64, u64),
    ) -> io::Result<Self> {
        let (mut crc32, mut decoded_size) = (crc32fast::Hasher::new(), 0);
        stream.for_each_chunk(|piece, consumed| {
            crc32.update(piece);
            decoded_size += piece.len() as u64;
            progress(consumed, decoded_size);
            Ok(())
        })?;
        let (header, size) = (*stream.header(), stream.consumed());
        Ok(Self { header, offset: 0, size, decoded_size, crc32: crc32.finalize() })
    }

    /// The same stream, in a file that holds its surroundings at `offset`.
    pub(crate) fn shifted(self, offset: u64) -> Self {
        Self { offset: self.offset + offset, ..self }
    }
}
