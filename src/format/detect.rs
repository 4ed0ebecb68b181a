//! Which formats a file of unknown kind may be in.

use super::prepared::PreparedDecoding;
use super::reading::{Decoding, Evidence, Format};
use super::table::every;
use crate::stream;
use crate::zstd::FindDictionary;

type Formats = &'static [&'static Format];

/// The format whose magic `bytes` start with.
pub(crate) fn by_magic(bytes: &[u8]) -> Option<&'static Format> {
    by_magic_among(every(), bytes)
}

pub(crate) fn by_magic_among(formats: Formats, bytes: &[u8]) -> Option<&'static Format> {
    let start = bytes.first_chunk()?;
    formats.iter().copied().find(|format| {
        format.magics.contains(&start) && format.usual().evidence(bytes) == Evidence::Certain
    })
}

/// The `formats` that `file` may be in: the one whose magic it has, or else those that need none.
fn candidates(formats: Formats, file: &[u8]) -> impl Iterator<Item = &'static Format> {
    let certain = by_magic_among(formats, file);
    let is_possible = move |format: &&Format| {
        certain.is_none()
            && format.may_lack_magic
            && format.usual().evidence(file) != Evidence::None
    };
    certain.into_iter().chain(formats.iter().copied().filter(is_possible))
}

/// Every way to decode `file` that is worth trying, with the evidence for it.
pub(super) fn decodings(file: &[u8]) -> impl Iterator<Item = (&'static dyn Decoding, Evidence)> {
    candidates(every(), file)
        .flat_map(|format| format.decodings)
        .filter(|decoding| !decoding.is_likelier_another(file))
        .map(|&decoding| (decoding, decoding.evidence(file)))
        .filter(|&(_, evidence)| evidence != Evidence::None)
}

/// The format of `input`, detected from its magic, or else by decoding it.
pub fn detect(input: &[u8]) -> Option<&'static Format> {
    detect_among(every(), input)
}

pub(crate) fn detect_among(formats: Formats, input: &[u8]) -> Option<&'static Format> {
    candidates(formats, input).find(|format| {
        let decoding = format.usual();
        !decoding.is_likelier_another(input) && decoding.recognises(input)
    })
}

/// How `file` would start once decoded, in each format that it may be in. This costs little.
/// One that cannot be decoded at all is empty.
pub(crate) fn decoded_prefixes(
    file: &[u8],
    dictionaries: FindDictionary<'_>,
) -> impl Iterator<Item = Vec<u8>> {
    decodings(file).map(move |(decoding, _)| {
        match PreparedDecoding::of(decoding, file, dictionaries) {
            Ok(decoding) => stream::first_bytes(decoding.open(file, None)),
            Err(_) => Vec::new(),
        }
    })
}

/// Whether `file` may be compressed although it starts with the magic of something else.
pub(crate) fn may_start_uncompressed(file: &[u8]) -> bool {
    every().iter().any(|format| format.usual().starts_uncompressed(file))
}
