use zstd::zstd_safe::zstd_sys::ZSTD_ErrorCode::ZSTD_error_memory_allocation;
use zstd::zstd_safe::{self, CCtx, CParameter, ErrorCode};

use super::Dictionary;
use crate::error::{Error, ErrorKind, Result};
use crate::level::Level;
use crate::memory;

/// How to encode.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct EncodeOptions {
    /// The dictionary that the frame is to need: keep the original file's.
    pub dictionary: Option<Dictionary>,
}

/// Encodes `input` as one frame that a game takes: it declares its size, has no checksum, and
/// has a window of 8 MiB at most. [`Level::Original`] is the same as [`Level::Best`].
pub fn encode(input: &[u8], level: Level) -> Result<Vec<u8>> {
    encode_with(input, level, &EncodeOptions::default())
}

/// As [`encode`], with options.
pub fn encode_with(input: &[u8], level: Level, options: &EncodeOptions) -> Result<Vec<u8>> {
    // Above 19, the window would be larger.
    let level = match level {
        Level::Fast => 3,
        Level::Default => 9,
        Level::Best | Level::Original => 19,
    };
    let mut context = CCtx::try_create().ok_or(ErrorKind::OutOfMemory.at(0))?;
    context.set_parameter(CParameter::CompressionLevel(level)).map_err(failure)?;
    if let Some(dictionary) = &options.dictionary {
        let prepared = dictionary.prepared().for_encoding(dictionary.bytes(), level)?;
        context.set_cdict(prepared).map_err(failure)?;
    }
    let mut frame = Vec::new();
    memory::reserve(&mut frame, zstd_safe::compress_bound(input.len()))?;
    context.compress2(&mut frame, input).map_err(failure)?;
    frame.shrink_to_fit();
    Ok(frame)
}

fn failure(code: ErrorCode) -> Error {
    if zstd_safe::is_error_kind(code, ZSTD_error_memory_allocation) {
        return ErrorKind::OutOfMemory.at(0);
    }
    Error::refused(format!("zstd cannot encode it: {}", zstd_safe::get_error_name(code)))
}
