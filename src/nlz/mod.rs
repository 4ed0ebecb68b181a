//! The streams of Nintendo's GBA, DS, Wii and 3DS games, and the backwards LZ of their code.
//!
//! ```
//! use gamelz::{Level, nlz};
//!
//! let mut options = nlz::EncodeOptions::default();
//! options.variant = nlz::Variant::Lz11;
//! options.prefix = Some(nlz::Prefix::Comp);
//! let packed = nlz::encode_with(b"puyo, puyo, puyo, puyo", Level::Default, &options)?;
//!
//! assert_eq!(nlz::Decoder::new(&packed[..])?.header().variant, nlz::Variant::Lz11);
//! assert_eq!(nlz::decode(&packed)?, b"puyo, puyo, puyo, puyo");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod arm9;
pub(crate) mod blz;
pub(crate) mod buffer;
mod decode;
mod dialect;
mod encode;
mod guess;
mod header;
mod imd5;

pub use decode::{DecodeOptions, Decoder, decode, decode_with};
pub(crate) use encode::encode_at;
pub use encode::{Compressor, EncodeOptions, encode, encode_with};
pub(crate) use guess::{could_start, guessed_size};
pub(crate) use header::TITLE;
pub use header::{Header, Prefix, Variant};
