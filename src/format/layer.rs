//! Recognising a file of unknown format and opening it, which are one step.

use super::header::Header;
use super::reading::{Decoding, Evidence, Format};
use super::table::all;
use super::writing::{EncodeSettings, Encoding, Model};
use crate::error::{Error, ErrorKind, Result};
use crate::level::EncodeContext;
use crate::stream;

/// A compressed file, opened.
pub(crate) struct Layer {
    decoding: &'static dyn Decoding,
    header: Header,
    /// The size of its stream.
    pub size: usize,
    /// Whether only padding follows that.
    pub is_whole: bool,
    pub plain: Vec<u8>,
    pub warnings: Vec<String>,
}

/// The format whose magic `bytes` start with.
pub(crate) fn by_magic(bytes: &[u8]) -> Option<&'static Format> {
    let start = bytes.first_chunk()?;
    let mut formats = all().iter().copied().filter(|format| format.magics.contains(&start));
    formats.find(|format| format.usual().evidence(bytes) == Evidence::Certain)
}

/// The formats that `file` may be in: the one whose magic it has, or else those that need none.
fn candidates(file: &[u8]) -> impl Iterator<Item = &'static Format> {
    let certain = by_magic(file);
    let is_possible = move |format: &&Format| {
        certain.is_none()
            && format.may_lack_magic
            && format.usual().evidence(file) != Evidence::None
    };
    certain.into_iter().chain(all().iter().copied().filter(is_possible))
}

/// The format of `input`, told by its magic, or else by decoding it and weighing the evidence.
pub fn detect(input: &[u8]) -> Option<&'static Format> {
    // Four zeros are an empty stream in two formats, but only Level-5's games have those.
    let is_blank_lzss = |format: &Format| format.name == "lzss" && input.starts_with(&[0; 4]);
    candidates(input).find(|format| !is_blank_lzss(format) && format.usual().recognises(input))
}

/// How `file` would start once decoded, in each format that it may be in. This costs little.
pub(crate) fn decoded_prefixes(file: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let decodings = candidates(file).flat_map(|format| format.decodings);
    let possible = decodings.filter(|decoding| decoding.evidence(file) != Evidence::None);
    possible.map(|decoding| stream::first_bytes(decoding.open(file, None)))
}

impl Layer {
    /// `None` if `file` is not compressed, and an error if it has a magic and is damaged.
    pub fn open(file: &[u8], max_size: Option<u64>) -> Result<Option<Self>> {
        let mut first_certain = None;
        for &decoding in candidates(file).flat_map(|format| format.decodings) {
            let evidence = decoding.evidence(file);
            match (evidence != Evidence::None).then(|| Self::decoded(file, decoding, max_size)) {
                Some(Ok(layer)) if layer.is_whole => return Ok(Some(layer)),
                Some(Err(error)) if *error.kind() == ErrorKind::OutOfMemory => return Err(error),
                Some(outcome) if evidence == Evidence::Certain => {
                    _ = first_certain.get_or_insert(outcome)
                }
                _ => {}
            }
        }
        first_certain.transpose()
    }

    fn decoded(
        file: &[u8],
        decoding: &'static dyn Decoding,
        max_size: Option<u64>,
    ) -> Result<Self> {
        let mut stream = decoding.open(file, max_size).map_err(Error::from_slice_reader)?;
        let plain = stream.decode_rest()?;
        let (header, size, warnings) =
            (*stream.header(), stream.consumed(), stream.warnings().into());
        let is_whole = decoding.accepts(file, header, size);
        Ok(Self { decoding, header, size: size as usize, is_whole, plain, warnings })
    }

    pub fn format(&self) -> &'static Format {
        self.decoding.format()
    }

    /// How to encode like `file`, the one that was opened.
    pub fn recipe(
        &self,
        file: &[u8],
        context: EncodeContext<'_>,
    ) -> Box<EncodeSettings<dyn Encoding>> {
        let model =
            Model { file, decoding: self.decoding, header: self.header, size: Some(self.size) };
        self.format().recipe(Some(&model), context)
    }
}
