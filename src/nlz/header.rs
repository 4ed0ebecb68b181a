//! What comes before a stream's payload: perhaps a prefix, then a type byte and a size.

use crate::error::{Error, ErrorKind, Result};
use crate::named::from_name;

/// What a stream says of itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// How it is compressed.
    pub variant: Variant,
    /// What stands before the type byte.
    pub prefix: Option<Prefix>,
    /// The size of the decoded data.
    pub decoded_size: u32,
}

/// How a stream is compressed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Variant {
    /// Type 0x10: matches of up to 18 bytes.
    #[default]
    Lz10,
    /// Type 0x11: matches of up to 65,808 bytes.
    Lz11,
    /// Type 0x24: Huffman codes for nibbles.
    Huffman4,
    /// Type 0x28: Huffman codes for bytes.
    Huffman8,
    /// Type 0x30: run lengths.
    Rle,
    /// Type 0: not compressed. Too many files start so for it to be decoded unasked.
    Stored,
    /// The backwards LZ of DS overlays, arm9.bin and 3DS code.bin, which has a footer instead.
    Blz,
}

from_name!(Variant, "variant");

impl Variant {
    pub(crate) const ALL: [Self; 7] = [
        Self::Lz10,
        Self::Lz11,
        Self::Huffman4,
        Self::Huffman8,
        Self::Rle,
        Self::Stored,
        Self::Blz,
    ];
    pub(crate) const NAMES: [&str; 7] =
        ["lz10", "lz11", "huffman4", "huffman8", "rle", "stored", "blz"];
    const TYPES: [u8; 6] = [0x10, 0x11, 0x24, 0x28, 0x30, 0];

    /// The name that the tools use: `lz10`, `lz11`, `huffman4`, `huffman8`, `rle`, `stored` or `blz`.
    pub const fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub(super) fn of_type(byte: u8) -> Option<Self> {
        Self::TYPES.iter().position(|&known| known == byte).map(|index| Self::ALL[index])
    }

    /// Its number in Professor Layton's prefix.
    fn layton_number(self) -> Option<u8> {
        let order = [Self::Rle, Self::Lz10, Self::Huffman4, Self::Huffman8];
        order.iter().position(|&variant| variant == self).map(|index| index as u8 + 1)
    }
}

/// What some games put before the type byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Prefix {
    /// `LZ77`, as in Super Mario 64 DS.
    Lz77,
    /// `IMD5`, a length, an MD5 and `LZ77`, in Wii banners. Stored data follows the MD5 at once.
    Imd5,
    /// `COMP`, as in Puyo Puyo Tetris.
    Comp,
    /// `CMPR`.
    Cmpr,
    /// The byte 0x13 and a size, as in Fire Emblem Fates.
    Type13,
    /// The variant's number in four bytes, as in Professor Layton.
    U32,
}

from_name!(Prefix, "prefix");

impl Prefix {
    pub(crate) const ALL: [Self; 6] =
        [Self::Lz77, Self::Imd5, Self::Comp, Self::Cmpr, Self::Type13, Self::U32];
    pub(crate) const NAMES: [&str; 6] = ["LZ77", "IMD5", "COMP", "CMPR", "0x13", "u32"];

    /// The name that the tools use: `LZ77`, `IMD5`, `COMP`, `CMPR`, `0x13` or `u32`.
    pub const fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// The prefix that `bytes` would start with, if they were a stream.
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x13, ..] => Some(Self::Type13),
            [1..=4, 0, 0, 0, ..] => Some(Self::U32),
            _ => Self::ALL[..4]
                .iter()
                .copied()
                .find(|prefix| bytes.starts_with(prefix.name().as_bytes())),
        }
    }

    /// Whether it is four letters, and so tells a stream wherever it stands.
    pub(crate) fn is_magic(self) -> bool {
        !matches!(self, Self::Type13 | Self::U32)
    }
}

/// The size of `IMD5`, the length and the MD5.
pub(super) const IMD5_SIZE: usize = 32;
pub(crate) const TITLE: &str = "Nintendo LZ, Huffman or RLE";
pub(super) const WRONG_FORMAT: ErrorKind = ErrorKind::WrongFormat { expected: TITLE };

/// What the first bytes of a stream come to.
pub(super) enum Parsed {
    /// The header, and its size.
    Whole(Header, usize),
    /// So many bytes are needed to say more.
    Needs(usize),
}

impl Header {
    /// The header that `bytes` start with, unless it is that of a stored stream with no MD5.
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        match Self::parse(bytes, None) {
            Ok(Parsed::Whole(header, _)) => Some(header),
            _ => None,
        }
    }

    /// Reads as much of a header as `bytes` hold. It has to be of the `wanted` variant, if any.
    pub(super) fn parse(bytes: &[u8], wanted: Option<Variant>) -> Result<Parsed> {
        let word = |at: usize| bytes.get(at..)?.first_chunk().copied();
        let Some(first) = word(0) else { return Ok(Parsed::Needs(4)) };
        let prefix = Prefix::of(&first);
        let mut at = if prefix.is_some() { 4 } else { 0 };
        if prefix == Some(Prefix::Imd5) {
            let Some(length) = word(4).map(u32::from_be_bytes) else { return Ok(Parsed::Needs(8)) };
            at = IMD5_SIZE + length.min(4) as usize;
            let Some(start) = bytes.get(IMD5_SIZE..at) else { return Ok(Parsed::Needs(at)) };
            if start != b"LZ77" || wanted == Some(Variant::Stored) {
                let header = Self { variant: Variant::Stored, prefix, decoded_size: length };
                return Ok(Parsed::Whole(header, IMD5_SIZE));
            }
        }
        let Some(main) = word(at) else { return Ok(Parsed::Needs(at + 4)) };
        let is_wanted = |&variant: &Variant| {
            wanted.map_or(variant != Variant::Stored, |wanted| wanted == variant)
                && (prefix != Some(Prefix::U32) || variant.layton_number() == Some(first[0]))
        };
        let Some(variant) = Variant::of_type(main[0]).filter(is_wanted) else {
            return Err(refusal(main[0], prefix, wanted, at as u64));
        };
        let (decoded_size, end) = match (u32::from_le_bytes(main) >> 8, word(at + 4)) {
            (0, None) => return Ok(Parsed::Needs(at + 8)),
            (0, Some(extended)) => (u32::from_le_bytes(extended), at + 8),
            (size, _) => (size, at + 4),
        };
        Ok(Parsed::Whole(Self { variant, prefix, decoded_size }, end))
    }

    /// The bytes of any header but BLZ's. What a prefix says of the whole file is left blank.
    pub(super) fn bytes(self) -> Result<Vec<u8>> {
        let Self { variant, prefix, decoded_size } = self;
        let typed = |byte: u8, size: u32| (size << 8 | u32::from(byte)).to_le_bytes();
        let mut bytes = match prefix {
            None => Vec::new(),
            Some(Prefix::Type13) => typed(0x13, 0).into(),
            Some(Prefix::U32) => {
                let lacking = || {
                    Error::refused(format!("the u32 prefix has no number for {}", variant.name()))
                };
                typed(variant.layton_number().ok_or_else(lacking)?, 0).into()
            }
            Some(magic) => magic.name().into(),
        };
        if prefix == Some(Prefix::Imd5) {
            bytes.resize(IMD5_SIZE, 0);
            if variant == Variant::Stored {
                return Ok(bytes);
            }
            bytes.extend(b"LZ77");
        }
        let byte = Variant::TYPES[variant as usize];
        match decoded_size {
            1..=0xFF_FFFF => bytes.extend(typed(byte, decoded_size)),
            _ => bytes.extend([typed(byte, 0), decoded_size.to_le_bytes()].as_flattened()),
        }
        Ok(bytes)
    }
}

/// Why the type `byte` at `offset` is not taken.
fn refusal(byte: u8, prefix: Option<Prefix>, wanted: Option<Variant>, offset: u64) -> Error {
    let problem = match byte {
        0x40 | 0x60 => "LZ40 is not supported: its type byte is",
        0xF7 if prefix.is_some() => "the chunked type 0xF7 is not supported: it is",
        _ if wanted.is_some() && Variant::of_type(byte).is_some() => {
            "another variant's type byte is"
        }
        _ => return WRONG_FORMAT.at(0),
    };
    Error::malformed(problem, offset)
}
