//! Level-5's container (Yo-kai Watch, Inazuma Eleven, Layton): a size, one of six methods, and
//! the payload.
//!
//! ```
//! use gamelz::{Level, lxp};
//!
//! let packed = lxp::encode(&[7; 100], Level::Default)?;
//! assert_eq!(lxp::Decoder::new(&packed[..])?.header().variant, lxp::Variant::Rle);
//! assert_eq!(lxp::decode(&packed)?, [7; 100]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decode;
mod encode;
mod zlib;

pub(crate) use decode::foreseen_end;
pub use decode::{DecodeOptions, Decoder, Header, decode, decode_with};
pub(crate) use encode::encode_at;
pub use encode::{EncodeOptions, encode, encode_with};

use crate::named::from_name;

/// Level-5's compressor never writes distance 1, so its decoder may not handle it.
type Lz10 = crate::lz::Lz10<2>;

/// The method that a container's payload is stored with.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variant {
    /// Not compressed.
    Stored,
    /// Nintendo's LZ10.
    Lz10,
    /// Huffman codes for nibbles.
    Huffman4,
    /// Huffman codes for bytes.
    Huffman8,
    /// Run lengths.
    Rle,
    /// A zlib stream, which the 3DS games cannot read.
    Zlib,
}

from_name!(Variant, "method");

impl Variant {
    /// In the order of their numbers in the header.
    pub(crate) const ALL: [Self; 6] =
        [Self::Stored, Self::Lz10, Self::Huffman4, Self::Huffman8, Self::Rle, Self::Zlib];

    /// The name that the tools use: `stored`, `lz10`, `huffman4`, `huffman8`, `rle` or `zlib`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Stored => "stored",
            Self::Lz10 => "lz10",
            Self::Huffman4 => "huffman4",
            Self::Huffman8 => "huffman8",
            Self::Rle => "rle",
            Self::Zlib => "zlib",
        }
    }
}
