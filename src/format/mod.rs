//! Every compression format behind one type, for files whose format is not known beforehand.
//!
//! ```
//! use gamelz::{Level, format, yaz0};
//!
//! let mut options = yaz0::EncodeOptions::default();
//! options.alignment = 0x80;
//! let old = yaz0::encode_with(b"3 laps", Level::Default, &options)?;
//!
//! assert_eq!(format::detect(&old).unwrap().name(), "yaz0");
//! assert_eq!(format::decode(&old)?, b"3 laps");
//!
//! let new = format::encode_like(b"9 laps", &old, Level::Default)?;
//! assert_eq!(yaz0::Decoder::new(&new[..])?.header().alignment, 0x80);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod detect;
pub(crate) mod entries;
mod found;
mod opened;
mod padding;
mod prepared;
mod reading;
mod sizes;
mod table;
mod writing;

pub use detect::detect;
pub(crate) use detect::{
    by_magic, by_magic_among, decoded_prefixes, detect_among, may_start_uncompressed,
};
pub use found::Found;
pub(crate) use opened::OpenedStream;
pub(crate) use padding::Padding;
pub(crate) use prepared::PreparedDecoding;
pub use reading::Format;
pub(crate) use reading::{Decoding, Detail, Evidence, Proof, Start};
pub(crate) use sizes::Sizes;
pub use table::{Header, all, every};
pub(crate) use writing::{
    EncodeSettings, Encoded, Encoding, FromOriginal, OriginalStream, alignment_warning,
};

use crate::budget::ExpansionBudget;
use crate::error::Result;
use crate::level::{EncodeContext, Level};
use crate::parallel::ThreadBudget;
use crate::zstd::NO_DICTIONARIES;

fn open(input: &[u8]) -> Result<OpenedStream> {
    OpenedStream::require(input, &ExpansionBudget::with_limit(u64::MAX), NO_DICTIONARIES)
}

/// Decodes a file in any format. One without a magic is taken only on strong evidence.
///
/// For a zstd frame that needs a dictionary, use [`filter::decode_any`](crate::filter::decode_any).
pub fn decode(input: &[u8]) -> Result<Vec<u8>> {
    Ok(open(input)?.decoded)
}

/// Encodes `input` as `model` is: its format, variant, prefix, alignment and padding, and at
/// [`Level::Original`] its compressor, where that is known.
///
/// If `input` is an edit of its content, [`Level::Fast`] and [`Level::Default`] keep the parts of an
/// LZ stream that are still right. That is quicker, and a patch from `model` to the result is small.
pub fn encode_like(input: &[u8], model: &[u8], level: Level) -> Result<Vec<u8>> {
    let threads = ThreadBudget::of(1);
    let context = EncodeContext::new(level, &threads);
    let opened = open(model)?;
    let old = opened.reusable(model, input, level);
    let settings = opened.settings(model, context);
    settings.encode(input, EncodeContext { old: old.as_ref(), ..context })?.into_bytes()
}

impl Format {
    /// Encodes `input` as the format's own `encode` does.
    pub fn encode(&self, input: &[u8], level: Level) -> Result<Vec<u8>> {
        let threads = ThreadBudget::of(1);
        let context = EncodeContext::new(level, &threads);
        self.settings(None, context).encoding.encode(input, context)
    }
}
