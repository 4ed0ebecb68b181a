//! What the fuzz targets check. The checks themselves are the tests', from `tests/support`.

#[path = "../../tests/support/mod.rs"]
mod support;

use support::codec::{CODECS, Codec, LEVELS};
use support::{exercise, plain};

pub use support::exercise::scanner;

/// The codecs that `tool` encodes.
fn codecs_of(tool: &str) -> Vec<Codec> {
    CODECS.into_iter().filter(|codec| codec.tool() == tool).collect()
}

/// The fast loop against the careful one, and whole input against cut input.
pub fn decoder(tool: &str, bytes: &[u8]) {
    let piece = 1 + crc32fast::hash(bytes) as usize % 700;
    let codecs = codecs_of(tool);
    // Only LZSS has to be told its variant.
    for &codec in codecs.iter().take(if tool == "lzss" { 2 } else { 1 }) {
        plain::check_decoded(codec, bytes, piece);
    }
}

/// The round trip and the encoder rules, for the variant and level that the first byte picks.
pub fn encoder(tool: &str, bytes: &[u8]) {
    let Some((&choice, input)) = bytes.split_first() else { return };
    let (codecs, choice) = (codecs_of(tool), usize::from(choice));
    let (codec, level) = (codecs[choice / 4 % codecs.len()], LEVELS[choice % 4]);
    let input = codec.fit(input);
    plain::check_encoded(codec, level, &input, &codec.encode(&input, level));
}

/// One reader, whatever magic the bytes had.
pub fn archive(magic: &[u8], bytes: &[u8]) {
    exercise::archive(&[magic, bytes.get(magic.len()..).unwrap_or_default()].concat());
}

pub fn cell(bytes: &[u8]) {
    exercise::cell_file(bytes, bytes.last().copied().unwrap_or(0));
}
