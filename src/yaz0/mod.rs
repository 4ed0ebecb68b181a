//! Nintendo's Yaz0, Yaz1, Yay0 and MIO0 (`.szs`, `.szp`).
//!
//! ```
//! use gamelz::{Level, yaz0};
//!
//! let mut options = yaz0::EncodeOptions::default();
//! options.alignment = 0x80;
//! let packed = yaz0::encode_with(b"lap 1, lap 2, lap 3", Level::Default, &options)?;
//!
//! assert_eq!(yaz0::Decoder::new(&packed[..])?.header().alignment, 0x80);
//! assert_eq!(yaz0::decode(&packed)?, b"lap 1, lap 2, lap 3");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decode;
mod dialect;
mod encode;

pub use decode::{DecodeOptions, Decoder, Header, decode, decode_with};
pub(crate) use encode::encode_at;
pub use encode::{Compressor, EncodeOptions, encode, encode_with};

use crate::named::from_name;

/// Yaz0, and the streams of its family.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Variant {
    /// Flags and tokens interleaved.
    #[default]
    Yaz0,
    /// Yaz0 under another magic.
    Yaz1,
    /// Flags, matches and bytes in three areas.
    Yay0,
    /// Yay0's forerunner on the N64, without long matches.
    Mio0,
}

from_name!(Variant, "variant");

impl Variant {
    pub(crate) const ALL: [Self; 4] = [Self::Yaz0, Self::Yaz1, Self::Yay0, Self::Mio0];

    /// The name that the tools use: `yaz0`, `yaz1`, `yay0` or `mio0`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Yaz0 => "yaz0",
            Self::Yaz1 => "yaz1",
            Self::Yay0 => "yay0",
            Self::Mio0 => "mio0",
        }
    }

    /// Whether it has three areas, whose positions take the place of the alignment.
    pub(crate) const fn is_split(self) -> bool {
        matches!(self, Self::Yay0 | Self::Mio0)
    }

    pub(crate) const fn magic(self) -> &'static [u8; 4] {
        match self {
            Self::Yaz0 => b"Yaz0",
            Self::Yaz1 => b"Yaz1",
            Self::Yay0 => b"Yay0",
            Self::Mio0 => b"MIO0",
        }
    }

    /// The variant whose magic `bytes` start with.
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        Self::ALL.into_iter().find(|variant| bytes.starts_with(variant.magic()))
    }
}
