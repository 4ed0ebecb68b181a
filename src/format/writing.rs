//! The writing half of an entry in the table: how to encode, and how to do so like a given file.

use std::io;

use super::header::Header;
use super::padding::Padding;
use super::reading::{Decoding, Evidence, Format};
use crate::error::{Error, Result};
use crate::level::{EncodeContext, Level};
use crate::{memory, stream};

/// A format, with the options to encode it by.
pub(crate) trait Encoding: Sync {
    /// What it puts in a header, in words.
    fn settings(&self) -> String;

    fn max_input(&self) -> u64;

    fn encode(&self, input: &[u8], context: EncodeContext<'_>) -> Result<Vec<u8>>;

    /// How its output is decoded.
    fn decoding(&self) -> Box<dyn Decoding>;

    /// Where in `input` there are four bytes that it has to change.
    fn patched(&self, _input: &[u8]) -> Option<usize> {
        None
    }

    /// What the user should know about the result for `input`.
    fn warning(&self, _input: &[u8], _packed: &Packed, _level: Level) -> Option<String> {
        None
    }

    /// Takes note that the data has to be loaded on a multiple of `alignment`.
    fn align(&mut self, _alignment: u32) {}
}

/// The options of a format's encoder, which can be taken from a file.
pub(crate) trait FromOriginal: Encoding + Clone + Default + 'static {
    /// The options that wrote the `file` which has this header.
    fn like(header: Header, file: &[u8]) -> Self;

    /// These options with each of the games' compressors, where there are several.
    fn compressors(&self) -> Vec<Self> {
        Vec::new()
    }
}

/// A file to encode like.
pub(crate) struct Model<'a> {
    pub file: &'a [u8],
    pub decoding: &'a dyn Decoding,
    pub header: Header,
    /// The size of its stream, unless that is damaged.
    pub size: Option<usize>,
}

impl<'a> Model<'a> {
    /// `file`, read in the way that suits it best. With a magic, a sound header is enough.
    pub fn of(
        file: &'a [u8],
        format: &Format,
        other: Option<&'a dyn Decoding>,
    ) -> Result<Option<Self>> {
        let mut fallback = None;
        for decoding in format.decodings.iter().copied().chain(other) {
            let Some(found) = decoding.measure(file) else { continue };
            let model =
                Self { file, decoding, header: found.header, size: Some(found.size as usize) };
            if stream::Trailer::of(&file[found.size as usize..]).is_padding() {
                return Ok(Some(model));
            }
            fallback.get_or_insert(model);
        }
        let decoding = format.usual();
        if fallback.is_none() && decoding.evidence(file) == Evidence::Certain {
            let header = decoding.start(&mut &file[..]).map_err(Error::from_slice_reader)?.0;
            fallback = Some(Self { file, decoding, header, size: None });
        }
        Ok(fallback)
    }
}

/// Everything that decides a compressed file's bytes, but for the level.
#[derive(Clone, Default)]
pub(crate) struct EncodeSettings<E: ?Sized> {
    pub padding: Padding,
    /// [`Level::Original`] was asked for, and no known compressor wrote the model.
    pub is_unmatched: bool,
    pub encoding: E,
}

/// A stream that is known to decode to its input.
pub(crate) struct Packed {
    pub stream: Vec<u8>,
    /// So many of this byte are to follow it.
    pub padding: (u64, u8),
    pub warnings: Vec<String>,
}

impl<E: FromOriginal> EncodeSettings<E> {
    pub fn like(model: &Model<'_>, context: EncodeContext<'_>) -> Self {
        let padding = model.size.map(|size| Padding::of(model.file, size)).unwrap_or_default();
        let mut recipe =
            Self { padding, is_unmatched: false, encoding: E::like(model.header, model.file) };
        let compressors = recipe.encoding.compressors();
        if context.level != Level::Original || compressors.is_empty() {
            return recipe;
        }
        let quietly = EncodeContext::new(context.level, context.threads);
        let plain = stream::decode_whole(model.decoding.open(model.file, None));
        let rebuilds = |candidate: &E| {
            let rebuilt =
                plain.as_ref().ok().and_then(|plain| candidate.encode(plain, quietly).ok());
            rebuilt.is_some_and(|rebuilt| model.file.starts_with(&rebuilt))
        };
        match compressors.into_iter().find(rebuilds) {
            Some(found) => recipe.encoding = found,
            None => recipe.is_unmatched = true,
        }
        recipe
    }
}

impl<E: Encoding + ?Sized> EncodeSettings<E> {
    /// Encodes `input`, and checks that the result decodes to it.
    pub fn pack(&self, input: &[u8], context: EncodeContext<'_>) -> Result<Packed> {
        let stream = self.encoding.encode(input, context)?;
        verify(&*self.encoding.decoding(), &stream, input, self.encoding.patched(input))?;
        let mut packed = Packed {
            padding: self.padding.after(stream.len() as u64),
            stream,
            warnings: Vec::new(),
        };
        if self.is_unmatched {
            let warning = "no known compressor rebuilds the file being replaced: \
                           the result is valid, but not the game's own bytes";
            packed.warnings.push(warning.into());
        }
        packed.warnings.extend(self.encoding.warning(input, &packed, context.level));
        Ok(packed)
    }
}

impl Packed {
    /// The stream and its padding.
    pub fn into_bytes(mut self) -> Result<Vec<u8>> {
        let size = self.stream.len() + self.padding.0 as usize;
        memory::resize(&mut self.stream, size, self.padding.1).map(|()| self.stream)
    }
}

/// Compares piece by piece, so that no second copy is held.
fn verify(
    decoding: &dyn Decoding,
    stream: &[u8],
    plain: &[u8],
    patched: Option<usize>,
) -> Result<()> {
    let (mut at, mut is_same) = (0, true);
    let compare = |piece: &[u8], _| {
        let expected = plain.get(at..at + piece.len()).unwrap_or_default();
        let [start, end] = patched
            .map_or([0; 2], |field| [field, field + 4])
            .map(|edge| edge.saturating_sub(at).min(piece.len()));
        is_same &= expected.get(end..) == Some(&piece[end..])
            && expected.get(..start) == Some(&piece[..start]);
        at += piece.len();
        Ok(())
    };
    match decoding.open(stream, None).and_then(|mut decoder| decoder.for_each_chunk(compare)) {
        Ok(()) if is_same && at == plain.len() => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => {
            Err(Error::from_slice_reader(error))
        }
        _ => Err(Error::refused("the result does not decode to the input: a bug in gamelz")),
    }
}
