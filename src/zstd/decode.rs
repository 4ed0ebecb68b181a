use std::cell::Cell;
use std::io::{self, BufRead};

use zstd::zstd_safe::{self, DCtx};

use super::codec::Blocks;
use super::{Dictionary, Header};
use crate::error::{ErrorKind, Result};
use crate::stream::{self, Engine, Stream};

/// A declared size is allocated at once if it is within this, and so many times the frame's own.
const TRUSTED_SIZE: u64 = 1 << 20;
const TRUSTED_RATIO: u64 = 64;

thread_local! {
    /// Making a context asks the processor what it can do, which is slow in a virtual machine.
    static SPARE_CONTEXT: Cell<Option<DCtx<'static>>> = const { Cell::new(None) };
}

/// How to decode.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct DecodeOptions {
    /// Refuse a frame that decodes to more bytes than this.
    pub max_size: Option<u64>,
    /// Those that a frame may ask for, by their ids.
    pub dictionaries: Vec<Dictionary>,
}

impl DecodeOptions {
    fn dictionary_for(&self, header: &Header) -> Result<Option<&Dictionary>> {
        let Some(id) = header.dictionary else { return Ok(None) };
        match self.dictionaries.iter().find(|dictionary| dictionary.id() == id) {
            Some(dictionary) => Ok(Some(dictionary)),
            None => Err(ErrorKind::NoDictionary { id }.at(0)),
        }
    }
}

/// Decodes the frame that `input` starts with, and ignores what follows it, another frame too.
pub fn decode(input: &[u8]) -> Result<Vec<u8>> {
    decode_with(input, &DecodeOptions::default())
}

/// As [`decode`], with options.
pub fn decode_with(input: &[u8], options: &DecodeOptions) -> Result<Vec<u8>> {
    let at_once = Decoder::finished(input, options, options.max_size.unwrap_or(u64::MAX));
    stream::decode_whole(at_once.map_or_else(|| Decoder::with_options(input, options), Ok))
}

/// Decodes as it is read. It holds the frame's window, and refuses one over 128 MiB.
pub type Decoder<R> = Stream<R, Header>;

impl<R: BufRead> Decoder<R> {
    /// Reads the header.
    pub fn new(reader: R) -> io::Result<Self> {
        Self::with_options(reader, &DecodeOptions::default())
    }

    /// As [`new`](Self::new), with options.
    pub fn with_options(mut reader: R, options: &DecodeOptions) -> io::Result<Self> {
        let (header, bytes) = Header::read(&mut reader)?;
        let consumed = bytes.len() as u64;
        let blocks = Blocks::after(bytes, options.dictionary_for(&header)?)?;
        let engine = Engine::new(blocks, consumed, header.decoded_size);
        Ok(Self::from_parts(reader, header, engine.capped(options.max_size)?))
    }
}

impl<'a> Decoder<&'a [u8]> {
    /// Decodes a frame in one call, which needs no window and takes the dictionary as it is prepared.
    ///
    /// This reports nothing. On any doubt it is `None`, and a decoder has to do the work.
    pub(crate) fn finished(input: &'a [u8], options: &DecodeOptions, limit: u64) -> Option<Self> {
        let header = Header::of(input)?;
        let size = zstd_safe::find_frame_compressed_size(input).ok()?;
        let (frame, rest) = input.split_at(size);
        let most = limit.min(TRUSTED_SIZE + TRUSTED_RATIO * size as u64);
        let decoded_size = header.decoded_size.filter(|&declared| declared <= most)?;

        let mut decoded = Vec::new();
        decoded.try_reserve_exact(usize::try_from(decoded_size).ok()?).ok()?;
        let mut context = SPARE_CONTEXT.take().or_else(DCtx::try_create)?;
        let result = match options.dictionary_for(&header).ok()? {
            Some(dictionary) => {
                let prepared = &dictionary.prepared().for_decoding;
                context.decompress_using_ddict(&mut decoded, frame, prepared)
            }
            None => context.decompress(&mut decoded, frame),
        };
        result.ok()?;
        SPARE_CONTEXT.set(Some(context));
        Some(Self::from_parts(rest, header, Engine::finished(decoded, size as u64, Vec::new())))
    }
}
