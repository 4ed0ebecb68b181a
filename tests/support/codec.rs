//! Every format and variant behind one type, so that one test can run over all of them.

use std::io::{self, BufRead, BufReader, Read};

use gamelz::{Error, Level, Stream, lxp, lz77, lzss, nlz, yaz0};

pub const LEVELS: [Level; 4] = [Level::Fast, Level::Default, Level::Best, Level::Original];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Codec {
    Lz77(lz77::Variant),
    Yaz0(yaz0::Variant),
    Lzss(lzss::Variant),
    Lxp(lxp::Variant),
    Nlz(nlz::Variant),
}

pub const CELL: Codec = Codec::Lz77(lz77::Variant::Cell);
pub const FLAG_BYTE: Codec = Codec::Lz77(lz77::Variant::FlagByte);
pub const TOKEN_STREAM: Codec = Codec::Lz77(lz77::Variant::TokenStream);
pub const YAZ0: Codec = Codec::Yaz0(yaz0::Variant::Yaz0);
pub const YAY0: Codec = Codec::Yaz0(yaz0::Variant::Yay0);
pub const FF7: Codec = Codec::Lzss(lzss::Variant::Ff7);
pub const HEADERLESS: Codec = Codec::Lzss(lzss::Variant::Headerless);
pub const LZ10: Codec = Codec::Lxp(lxp::Variant::Lz10);
pub const HUFFMAN4: Codec = Codec::Lxp(lxp::Variant::Huffman4);
pub const HUFFMAN8: Codec = Codec::Lxp(lxp::Variant::Huffman8);
pub const RLE: Codec = Codec::Lxp(lxp::Variant::Rle);
pub const ZLIB: Codec = Codec::Lxp(lxp::Variant::Zlib);
pub const STORED: Codec = Codec::Lxp(lxp::Variant::Stored);
pub const MIO0: Codec = Codec::Yaz0(yaz0::Variant::Mio0);
pub const NLZ10: Codec = Codec::Nlz(nlz::Variant::Lz10);
pub const LZ11: Codec = Codec::Nlz(nlz::Variant::Lz11);
pub const NLZ_STORED: Codec = Codec::Nlz(nlz::Variant::Stored);
/// Not among [`CODECS`]: it is read from its end, and cannot hold what does not shrink.
pub const BLZ: Codec = Codec::Nlz(nlz::Variant::Blz);

pub const CODECS: [Codec; 21] = [
    CELL,
    FLAG_BYTE,
    TOKEN_STREAM,
    YAZ0,
    Codec::Yaz0(yaz0::Variant::Yaz1),
    YAY0,
    FF7,
    HEADERLESS,
    STORED,
    LZ10,
    HUFFMAN4,
    HUFFMAN8,
    RLE,
    ZLIB,
    MIO0,
    NLZ10,
    LZ11,
    Codec::Nlz(nlz::Variant::Huffman4),
    Codec::Nlz(nlz::Variant::Huffman8),
    Codec::Nlz(nlz::Variant::Rle),
    NLZ_STORED,
];

/// The default of a `#[non_exhaustive]` options type, with some fields set.
macro_rules! options {
    ($type:ty $(, $field:ident = $value:expr)*) => {{
        let mut options = <$type>::default();
        $(options.$field = $value;)*
        options
    }};
}

/// What a `Decoder` gave: its bytes, then how much input it consumed or why it failed.
pub type Streamed = (Vec<u8>, Result<u64, Error>);

impl Codec {
    /// The encoder's name, which is also the format's.
    pub fn tool(self) -> &'static str {
        match self {
            Self::Lz77(_) => "lz77",
            Self::Yaz0(_) => "yaz0",
            Self::Lzss(_) => "lzss",
            Self::Lxp(_) => "lxp",
            Self::Nlz(_) => "nlz",
        }
    }

    pub fn variant(self) -> &'static str {
        match self {
            Self::Lz77(variant) => variant.name(),
            Self::Yaz0(variant) => variant.name(),
            Self::Lzss(variant) => variant.name(),
            Self::Lxp(variant) => variant.name(),
            Self::Nlz(variant) => variant.name(),
        }
    }

    /// `bytes`, changed if need be so that this codec can hold them.
    pub fn fit(self, bytes: &[u8]) -> Vec<u8> {
        bytes.iter().map(|&byte| if self == TOKEN_STREAM { byte & 0x7F } else { byte }).collect()
    }

    pub fn encode(self, plain: &[u8], level: Level) -> Vec<u8> {
        self.try_encode(plain, level).unwrap()
    }

    pub fn try_encode(self, plain: &[u8], level: Level) -> Result<Vec<u8>, Error> {
        match self {
            Self::Lz77(v) => {
                lz77::encode_with(plain, level, &options!(lz77::EncodeOptions, variant = v))
            }
            Self::Yaz0(v) => {
                yaz0::encode_with(plain, level, &options!(yaz0::EncodeOptions, variant = v))
            }
            Self::Lzss(v) => {
                lzss::encode_with(plain, level, &options!(lzss::EncodeOptions, variant = v))
            }
            Self::Lxp(v) => {
                lxp::encode_with(plain, level, &options!(lxp::EncodeOptions, variant = Some(v)))
            }
            Self::Nlz(v) => {
                nlz::encode_with(plain, level, &options!(nlz::EncodeOptions, variant = v))
            }
        }
    }

    pub fn decode(self, stream: &[u8]) -> Result<Vec<u8>, Error> {
        self.decode_capped(stream, None)
    }

    /// The variant is told from the stream, but for LZSS and Nintendo's.
    pub fn decode_capped(self, stream: &[u8], cap: Option<u64>) -> Result<Vec<u8>, Error> {
        match self {
            Self::Lz77(_) => {
                lz77::decode_with(stream, &options!(lz77::DecodeOptions, max_size = cap))
            }
            Self::Yaz0(_) => {
                yaz0::decode_with(stream, &options!(yaz0::DecodeOptions, max_size = cap))
            }
            Self::Lzss(v) => lzss::decode_with(
                stream,
                &options!(lzss::DecodeOptions, variant = v, max_size = cap),
            ),
            Self::Lxp(_) => lxp::decode_with(stream, &options!(lxp::DecodeOptions, max_size = cap)),
            Self::Nlz(v) => nlz::decode_with(
                stream,
                &options!(nlz::DecodeOptions, variant = Some(v), max_size = cap),
            ),
        }
    }

    /// Decodes from a reader that yields `piece` bytes at a time. With 1, no fast loop can run.
    pub fn stream(self, stream: &[u8], piece: usize) -> Streamed {
        self.stream_capped(stream, piece, None)
    }

    pub fn stream_capped(self, stream: &[u8], piece: usize, cap: Option<u64>) -> Streamed {
        let reader = BufReader::with_capacity(piece, stream);
        match self {
            Self::Lz77(_) => drain(lz77::Decoder::with_options(
                reader,
                &options!(lz77::DecodeOptions, max_size = cap),
            )),
            Self::Yaz0(_) => drain(yaz0::Decoder::with_options(
                reader,
                &options!(yaz0::DecodeOptions, max_size = cap),
            )),
            Self::Lzss(v) => drain(lzss::Decoder::with_options(
                reader,
                &options!(lzss::DecodeOptions, variant = v, max_size = cap),
            )),
            Self::Lxp(_) => drain(lxp::Decoder::with_options(
                reader,
                &options!(lxp::DecodeOptions, max_size = cap),
            )),
            Self::Nlz(v) => drain(nlz::Decoder::with_options(
                reader,
                &options!(nlz::DecodeOptions, variant = Some(v), max_size = cap),
            )),
        }
    }
}

fn drain<R: BufRead, H>(opened: io::Result<Stream<R, H>>) -> Streamed {
    let mut bytes = Vec::new();
    let read =
        |mut decoder: Stream<R, H>| decoder.read_to_end(&mut bytes).map(|_| decoder.consumed());
    let result = opened.and_then(read).map_err(|error| error.downcast().unwrap());
    (bytes, result)
}
