use super::Variant;
use super::dialect::{Yay0, Yaz0};
use crate::error::{Error, Result};
use crate::level::{Effort, Level};
use crate::lz::{self, Parser};
use crate::stream::{self};

/// The header to write.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct EncodeOptions {
    /// Which stream to write.
    pub variant: Variant,
    /// The alignment that a game's loader allocates with: keep the original file's. Yay0 has no
    /// such field, and ignores it.
    pub alignment: u32,
    /// Store the decoded size little-endian, as a few games do.
    pub little_endian: bool,
}

impl EncodeOptions {
    pub(crate) const MAX_INPUT: u64 = u32::MAX as u64;
}

/// Encodes `input` as Yaz0.
pub fn encode(input: &[u8], level: Level) -> Result<Vec<u8>> {
    encode_with(input, level, &EncodeOptions::default())
}

/// As [`encode`], with options.
pub fn encode_with(input: &[u8], level: Level, options: &EncodeOptions) -> Result<Vec<u8>> {
    encode_at(input, level.into(), options)
}

pub(crate) fn encode_at(input: &[u8], effort: Effort, options: &EncodeOptions) -> Result<Vec<u8>> {
    Error::check_limit("the input", input.len() as u64, EncodeOptions::MAX_INPUT, "bytes")?;
    let (mut stream, second, third) = if options.variant == Variant::Yay0 {
        let written = lz::parse::<Yay0>(16, input.into(), effort, Parser::LazyOnce);
        (written.stream, written.words_at as u32, written.bytes_at as u32)
    } else {
        let mut written = lz::parse::<Yaz0>(16, input.into(), effort, Parser::LazyOnce);
        // Nintendo's compressor opens the next group before it knows that there is none.
        if effort.level == Level::Original && !input.is_empty() && written.tokens.is_multiple_of(8)
        {
            written.stream.push(0);
        }
        (written.stream, options.alignment, 0)
    };
    let size = input.len() as u32;
    let size = if options.little_endian { size.swap_bytes() } else { size };
    stream::put_header(
        &mut stream,
        options.variant.magic(),
        [size, second, third].map(u32::to_be_bytes),
    );
    Ok(stream)
}
