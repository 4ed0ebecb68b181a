//! What the fuzz targets check. The checks themselves are the tests', from `tests/support`.

#[path = "../../tests/support/mod.rs"]
mod support;

use support::codec::{BLZ, CODECS, Codec, LEVELS};
use support::{exercise, plain};

pub use support::edits::fuzz as edit;
pub use support::exercise::{scanner, size_table, zstd_frame};

/// Larger outputs would only make a run slow. It still covers several windows.
const MAX_DECODED: u64 = 20_000;

/// The codec of `tool` that `choice` picks.
fn pick(tool: &str, choice: usize) -> Codec {
    let codecs = || CODECS.into_iter().chain([BLZ]).filter(|codec| codec.tool() == tool);
    codecs().nth(choice % codecs().count()).unwrap()
}

/// Whole input against cut input, and so the fast loop against the careful one.
pub fn decoder(tool: &str, bytes: &[u8]) {
    let choice = crc32fast::hash(bytes) as usize;
    let told = (tool == "nlz").then(|| gamelz::nlz::Decoder::new(bytes).ok()).flatten();
    let codec = told.map_or(pick(tool, choice >> 16), |stream| Codec::Nlz(stream.header().variant));
    let piece = 1 + choice % if choice >> 31 == 0 { 60 } else { 700 };
    plain::check_decoded_up_to(codec, bytes, &[piece], Some(MAX_DECODED));
}

/// The round trip and the encoder rules, for the variant and level that the first byte picks.
pub fn encoder(tool: &str, bytes: &[u8]) {
    let Some((&choice, input)) = bytes.split_first() else { return };
    let (codec, level) = (pick(tool, usize::from(choice) / 4), LEVELS[usize::from(choice) % 4]);
    let input = codec.fit(input);
    match codec.try_encode(&input, level) {
        Ok(stream) => plain::check_encoded(codec, level, &input, &stream),
        Err(error) => assert!(codec == BLZ && error.to_string().contains("does not shrink")),
    }
}

/// One reader, whatever magic the bytes had.
pub fn archive(magic: &[u8], bytes: &[u8]) {
    exercise::archive(&[magic, bytes.get(magic.len()..).unwrap_or_default()].concat());
}

/// Every writer, with a damaged original and the edits that its last byte picks.
pub fn writer(bytes: &[u8]) {
    if let Some((&choices, original)) = bytes.split_last() {
        exercise::writer(original, choices);
    }
}

/// A DS ROM, with its header's CRC made right, and edits that its bytes pick.
pub fn rom(bytes: &[u8]) {
    support::ds::fuzz::rebuild(bytes, crc32fast::hash(bytes).into());
}

/// A GameCube disc, and edits that its bytes pick.
pub fn disc(bytes: &[u8]) {
    exercise::archive(bytes);
    support::image::rebuild(bytes, crc32fast::hash(bytes).into());
}

pub fn cell(target: &str, bytes: &[u8]) {
    support::cell::FUZZERS.iter().find(|(name, _)| *name == target).unwrap().1(bytes);
}
