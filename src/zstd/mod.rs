//! The zstd frames of Switch games (`.zs`), through the reference library.
//!
//! Without the `zstd` feature there is only [`Dictionary`], and no frame is opened.
//!
//! ```
//! # #[cfg(feature = "zstd")] {
//! use gamelz::{Level, zstd};
//!
//! let frame = zstd::encode(b"lap 1, lap 2, lap 3", Level::Default)?;
//! assert_eq!(zstd::Decoder::new(&frame[..])?.header().decoded_size, Some(19));
//! assert_eq!(zstd::decode(&frame)?, b"lap 1, lap 2, lap 3");
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "zstd")]
mod codec;
#[cfg(feature = "zstd")]
mod decode;
mod dictionary;
#[cfg(feature = "zstd")]
mod encode;
#[cfg(feature = "zstd")]
mod header;
#[cfg(feature = "zstd")]
mod prepared;

pub use dictionary::Dictionary;
pub(crate) use dictionary::{FindDictionary, NO_DICTIONARIES, among};
#[cfg(feature = "zstd")]
pub use {
    decode::{DecodeOptions, Decoder, decode, decode_with},
    encode::{EncodeOptions, encode, encode_with},
    header::{Header, Variant},
};

pub(crate) const MAGIC: &[u8; 4] = b"\x28\xB5\x2F\xFD";
/// What the games add to the name of a file that is a frame.
pub(crate) const SUFFIX: &str = ".zs";

pub(crate) fn without_suffix(name: &str) -> &str {
    name.strip_suffix(SUFFIX).unwrap_or(name)
}
