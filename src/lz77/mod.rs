//! Sting's LZ77, from DOKAPON! Sword of Fury (`.mdl`, `.mpd`, `.spranm`).
//!
//! ```
//! use gamelz::{Level, lz77};
//!
//! let packed = lz77::encode(b"slime, slime, king slime", Level::Original)?;
//! assert_eq!(lz77::Decoder::new(&packed[..])?.header().variant, lz77::Variant::Cell);
//! assert_eq!(lz77::decode(&packed)?, b"slime, slime, king slime");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod codecs;
mod decode;
mod detect;
mod dialect;
mod encode;

pub use decode::{DecodeOptions, Decoder, Header, decode, decode_with};
pub(crate) use detect::Shape;
pub(crate) use encode::encode_at;
pub use encode::{EncodeOptions, encode, encode_with};

use crate::named::from_name;

pub(crate) const MAGIC: &[u8; 4] = b"LZ77";

/// The three streams that share the `LZ77` magic.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Variant {
    /// All the flags, then the tokens. Every known game file is this one.
    #[default]
    Cell,
    /// A flag byte before every eight tokens. Published, but never seen in a real file.
    FlagByte,
    /// No flags, and bytes below 0x80 only. Published, but never seen in a real file.
    TokenStream,
}

from_name!(Variant, "variant");

impl Variant {
    pub(crate) const ALL: [Self; 3] = [Self::Cell, Self::FlagByte, Self::TokenStream];

    /// The name that the tools use: `cell`, `flag-byte` or `token-stream`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Cell => "cell",
            Self::FlagByte => "flag-byte",
            Self::TokenStream => "token-stream",
        }
    }
}
