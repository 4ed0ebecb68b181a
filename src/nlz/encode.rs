use super::arm9::Arm9;
use super::blz;
use super::buffer::{self, OldStream};
use super::dialect::{Lz10, Lz11};
use super::header::{Header, Prefix, Variant};
use super::imd5;
use crate::error::{Error, Result};
use crate::huffman::Code;
use crate::level::{EncodeContext, Level};
use crate::lz::{self, Parser};
use crate::named::from_name;
use crate::parallel::ThreadBudget;
use crate::{memory, rle};

/// Nintendo's two LZ10 compressors, which differ in the match that they take of several as long.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Compressor {
    /// As in the Pokémon games for the DS, Professor Layton and on the Wii.
    #[default]
    Farthest,
    /// As in most GBA games and Super Mario 64 DS.
    Nearest,
}

from_name!(Compressor, "compressor");

impl Compressor {
    pub(crate) const ALL: [Self; 2] = [Self::Farthest, Self::Nearest];
    pub(crate) const NAMES: [&str; 2] = ["farthest", "nearest"];

    /// The name that the tools use: `farthest` or `nearest`.
    pub const fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// The stream to write.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct EncodeOptions {
    /// How to compress. BLZ refuses input that does not shrink.
    pub variant: Variant,
    /// What to put before the type byte. BLZ has none, and [`Prefix::U32`] has no number for LZ11
    /// or stored data.
    pub prefix: Option<Prefix>,
    /// Whose bytes [`Level::Original`] writes, for LZ10 and LZ11.
    pub compressor: Compressor,
    /// How many threads may share the work; 0 counts as 1. The result does not depend on it.
    pub threads: usize,
    /// The file being replaced, if it has a 0x13 prefix.
    pub(crate) old_stream: Option<OldStream>,
    pub(crate) arm9: Option<Arm9>,
    /// The compressed and decoded sizes of the BLZ file being replaced.
    pub(crate) replaced_sizes: Option<[usize; 2]>,
}

impl EncodeOptions {
    pub(crate) const MAX_INPUT: u64 = u32::MAX as u64;

    /// The size in the 0x13 prefix of the file being replaced, if `file` has the same stream.
    pub(crate) fn old_buffer_size(&self, file: &[u8]) -> Option<u64> {
        self.old_stream.as_ref()?.size_for(file)
    }

    /// What comes before the payload for `decoded_size` bytes.
    pub(crate) fn header(&self, decoded_size: u32) -> Result<Vec<u8>> {
        match (self.variant, self.prefix) {
            (Variant::Blz, None) => Ok(Vec::new()),
            (Variant::Blz, Some(_)) => Err(Error::refused("blz takes no prefix")),
            (variant, prefix) => Header { variant, prefix, decoded_size }.bytes(),
        }
    }
}

/// Encodes `input` as LZ10.
pub fn encode(input: &[u8], level: Level) -> Result<Vec<u8>> {
    encode_with(input, level, &EncodeOptions::default())
}

/// As [`encode`], with options.
pub fn encode_with(input: &[u8], level: Level, options: &EncodeOptions) -> Result<Vec<u8>> {
    encode_at(input, EncodeContext::new(level, &ThreadBudget::of(options.threads)), options)
}

pub(crate) fn encode_at(
    input: &[u8],
    context: EncodeContext,
    options: &EncodeOptions,
) -> Result<Vec<u8>> {
    Error::check_limit("the input", input.len() as u64, EncodeOptions::MAX_INPUT, "bytes")?;
    let &EncodeOptions { variant, prefix, .. } = options;
    let header = options.header(input.len() as u32)?;
    let parser = match options.compressor {
        Compressor::Farthest => Parser::Greedy,
        Compressor::Nearest => Parser::GreedyNearest,
    };
    let mut stream = vec![0; header.len()];
    match variant {
        Variant::Blz => stream = blz::encode(input, context, options.arm9.as_ref())?,
        _ if input.is_empty() => {}
        Variant::Lz10 => {
            stream = lz::parse::<Lz10>(header.len(), input.into(), context, parser)?.stream
        }
        Variant::Lz11 => {
            stream = lz::parse::<Lz11>(header.len(), input.into(), context, parser)?.stream
        }
        Variant::Huffman4 => Code::for_both_widths(input)[0].write(input, &mut stream)?,
        Variant::Huffman8 => Code::for_both_widths(input)[1].write(input, &mut stream)?,
        Variant::Rle => {
            rle::encode(input, context.level, |part| memory::append(&mut stream, part))?
        }
        Variant::Stored => memory::append(&mut stream, input)?,
    }
    stream[..header.len()].copy_from_slice(&header);
    if prefix == Some(Prefix::Type13) {
        let needed = || buffer::needed(&stream, header.len(), variant, input.len());
        let size = options.old_buffer_size(&stream).unwrap_or_else(needed);
        buffer::state(&mut stream, size);
    }
    if prefix == Some(Prefix::Imd5) {
        // Stored data has no size but the prefix's, so padding would become part of it.
        let size = stream.len().next_multiple_of(if variant == Variant::Stored { 1 } else { 4 });
        memory::resize(&mut stream, size, 0)?;
        imd5::seal(&mut stream)?;
    }
    Ok(stream)
}
