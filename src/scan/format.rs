//! The four formats behind one type, for code that picks one at run time.

use std::io::{self, BufRead};

use super::Trailer;
use crate::{Stream, lxp, lz77, lzss, yaz0};

/// A format, with the options to decode it by.
#[derive(Clone)]
pub(crate) enum Format {
    Lz77(lz77::DecodeOptions),
    Yaz0(yaz0::DecodeOptions),
    Lzss(lzss::DecodeOptions),
    Lxp,
}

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
    /// The name of the format and of its module: `lz77`, `yaz0`, `lzss` or `lxp`.
    pub const fn format(&self) -> &'static str {
        match self {
            Self::Lz77(_) => "lz77",
            Self::Yaz0(_) => "yaz0",
            Self::Lzss(_) => "lzss",
            Self::Lxp(_) => "lxp",
        }
    }

    /// The name of the variant.
    pub const fn variant(&self) -> &'static str {
        match self {
            Self::Lz77(header) => header.variant.name(),
            Self::Yaz0(header) => header.variant.name(),
            Self::Lzss(header) => header.variant.name(),
            Self::Lxp(header) => header.variant.name(),
        }
    }

    /// The format that decodes a stream found with this header.
    pub(crate) fn decoded_by(&self) -> Format {
        match self {
            Self::Lz77(_) => Format::Lz77(Default::default()),
            Self::Yaz0(_) => Format::Yaz0(Default::default()),
            Self::Lzss(_) => Format::ff7(),
            Self::Lxp(_) => Format::Lxp,
        }
    }
}

impl Format {
    pub fn ff7() -> Self {
        Self::Lzss(Default::default())
    }

    /// The format whose magic `bytes` start with.
    pub fn by_magic(bytes: &[u8]) -> Option<Self> {
        let formats = [Self::Lz77(Default::default()), Self::Yaz0(Default::default())];
        formats.into_iter().find(|format| format.recognises(bytes))
    }

    /// Whether four bytes are enough for `recognises`.
    pub fn has_magic(&self) -> bool {
        matches!(self, Self::Lz77(_) | Self::Yaz0(_))
    }

    /// Whether `bytes` are a file of this format: by its magic, or else by decoding them.
    pub fn recognises(&self, bytes: &[u8]) -> bool {
        match self {
            Self::Lz77(_) => bytes.starts_with(lz77::MAGIC),
            Self::Yaz0(_) => yaz0::Variant::of(bytes).is_some(),
            Self::Lzss(_) | Self::Lxp => self.whole(bytes).is_some(),
        }
    }

    pub fn open<R: BufRead>(&self, reader: R) -> io::Result<Stream<R, Header>> {
        Ok(match self {
            Self::Lz77(how) => lz77::Decoder::with_options(reader, how)?.map_header(Header::Lz77),
            Self::Yaz0(how) => yaz0::Decoder::with_options(reader, how)?.map_header(Header::Yaz0),
            Self::Lzss(how) => lzss::Decoder::with_options(reader, how)?.map_header(Header::Lzss),
            Self::Lxp => lxp::Decoder::new(reader)?.map_header(Header::Lxp),
        })
    }

    /// The stream that `bytes` start with, if it decodes.
    pub fn measure(&self, bytes: &[u8]) -> Option<Found> {
        self.open(bytes).and_then(|mut stream| Found::of(&mut stream, |_, _| ())).ok()
    }

    /// The stream that `bytes` are, if it decodes and only padding follows.
    pub fn whole(&self, bytes: &[u8]) -> Option<Found> {
        // Almost anything decodes in these formats, so what can be told without that comes first.
        let end = match self {
            Self::Lxp => lxp::foreseen_end(bytes).ok()?,
            _ => self.declared_end(bytes),
        };
        if let Some(end) = end
            && !Trailer::of(bytes.get(end..)?).is_padding()
        {
            return None;
        }
        let found = self.measure(bytes)?;
        let trailer = Trailer::of(&bytes[found.size as usize..]);
        // Many a small file starts with a small number. A stream has to be more than that.
        let is_convincing = match found.decoded_size {
            0 => found.size <= 4 && trailer.is_blank() && trailer.size() < 32,
            _ => trailer.is_blank() || trailer.size() < found.size,
        };
        (trailer.is_padding() && is_convincing).then_some(found)
    }

    /// Where the stream ends, in the format whose header says so.
    pub fn declared_end(&self, bytes: &[u8]) -> Option<usize> {
        let is_headed = matches!(self, Self::Lzss(how) if how.variant == lzss::Variant::Ff7);
        let header = bytes.first_chunk().filter(|_| is_headed)?;
        Some((u32::from_le_bytes(*header) as usize).saturating_add(4))
    }
}

impl Found {
    /// Reads `stream` to its end, telling `progress` how much it has consumed and decoded.
    pub(crate) fn of<R: BufRead>(
        stream: &mut Stream<R, Header>,
        mut progress: impl FnMut(u64, u64),
    ) -> io::Result<Self> {
        let (mut crc32, mut decoded_size) = (crc32fast::Hasher::new(), 0);
        read_pieces(stream, |piece, consumed| {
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

/// Passes each piece of `stream`'s output to `take`, with the input consumed before it.
pub(crate) fn read_pieces<R: BufRead>(
    stream: &mut Stream<R, Header>,
    mut take: impl FnMut(&[u8], u64) -> io::Result<()>,
) -> io::Result<()> {
    loop {
        let consumed = stream.consumed();
        let piece = stream.fill_buf()?;
        let length = piece.len();
        if length == 0 {
            return Ok(());
        }
        take(piece, consumed)?;
        stream.consume(length);
    }
}
