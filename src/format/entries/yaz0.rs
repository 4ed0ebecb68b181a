use std::io::{self, BufRead};

use crate::error::{Error, ErrorKind, Result};
use crate::format::reading::{Decoding, Detail, Evidence, Format, Start};
use crate::format::table::Header;
use crate::format::writing::{Encoding, FromOriginal};
use crate::level::EncodeContext;
use crate::stream::{Engine, header_fields};
use crate::yaz0::{self, Compressor, DecodeOptions, Decoder, EncodeOptions, Variant};

/// No stream decodes to more than this many times its size.
const MAX_RATIO: u64 = 128;

pub static FORMAT: Format = Format {
    name: "yaz0",
    decoder: "unyaz0",
    title: "Yaz0",
    suffix: ".szs",
    magics: &[b"Yaz0", b"Yaz1", b"Yay0", b"MIO0"],
    may_lack_magic: false,
    // The header does not state its byte order, but only the right size uses all of the stream.
    decodings: &[&in_order(false), &in_order(true)],
    describe: |start| match Variant::of(start).unwrap_or_default() {
        Variant::Yaz0 => "Nintendo Yaz0",
        Variant::Yaz1 => "Nintendo Yaz1",
        Variant::Yay0 => "Nintendo Yay0",
        Variant::Mio0 => "Nintendo MIO0",
    },
    details: |header| match header {
        Header::Yaz0(header) if !header.variant.is_split() => {
            vec![("alignment", Detail::Number(Some(header.alignment)))]
        }
        _ => Vec::new(),
    },
    guess: None,
};

const fn in_order(little_endian: bool) -> DecodeOptions {
    DecodeOptions { little_endian, max_size: None }
}

impl Decoding for DecodeOptions {
    fn format(&self) -> &'static Format {
        &FORMAT
    }

    fn start(&self, reader: &mut dyn BufRead) -> io::Result<(Header, Engine<'static>)> {
        Ok(Decoder::with_options(reader, self)?.into_parts(Header::Yaz0))
    }

    fn evidence(&self, file: &[u8]) -> Evidence {
        if Variant::of(file).is_some() { Evidence::Certain } else { Evidence::None }
    }

    fn could_fit(&self, bytes: &[u8]) -> bool {
        let Some(header) = bytes.first_chunk() else { return false };
        let [size, _, bytes_at] = header_fields(header).map(u32::from_be_bytes).map(u64::from);
        let length = bytes.len() as u64;
        let is_split = Variant::of(bytes).is_some_and(Variant::is_split);
        size <= MAX_RATIO * length && !(is_split && bytes_at > length)
    }

    fn advice(&self, error: Option<&Error>, start: Start<'_>) -> Option<String> {
        let other: &dyn Decoding = &in_order(!self.little_endian);
        let [field, ..] = header_fields(start.bytes.first_chunk()?);
        let size =
            if self.little_endian { u32::from_le_bytes(field) } else { u32::from_be_bytes(field) };
        let swapped = u64::from(size.swap_bytes());
        let fits = match error.map(Error::kind) {
            _ if start.is_whole => other.whole(start.bytes).is_some(),
            // A cut file whose size is round has a tiny swapped size, which fits but explains
            // nothing. Padding decodes to at most a few hundred bytes more.
            Some(ErrorKind::Truncated { decoded, .. })
                if (swapped..swapped + 4096).contains(decoded) =>
            {
                true
            }
            // Of a pipe only the start is known. The other order has to get through all of that.
            _ => match crate::stream::decode_whole(other.open(start.bytes, None)) {
                Ok(_) => other.whole(start.bytes).is_some(),
                Err(error) => {
                    swapped > u64::from(size)
                        && size.is_multiple_of(256)
                        && matches!(error.kind(), ErrorKind::Truncated { .. })
                }
            },
        };
        let advice = if self.little_endian { "without" } else { "with" };
        fits.then(|| format!("a size of {swapped} would fit (try {advice} --little-endian)"))
    }
}

fn order_of(options: &EncodeOptions) -> &'static str {
    if options.little_endian { ", little-endian" } else { "" }
}

impl Encoding for EncodeOptions {
    fn describe(&self) -> String {
        format!("{}, alignment {:#x}{}", self.variant.name(), self.alignment, order_of(self))
    }

    fn describe_kind(&self) -> String {
        format!("{}{}", self.variant.name(), order_of(self))
    }

    fn max_input(&self) -> u64 {
        Self::MAX_INPUT
    }

    fn encode(&self, input: &[u8], context: EncodeContext<'_>) -> Result<Vec<u8>> {
        yaz0::encode_at(input, context, self)
    }

    fn decoding(&self) -> Box<dyn Decoding> {
        Box::new(in_order(self.little_endian))
    }

    fn usual_padding(&self, _: bool) -> u64 {
        32
    }

    fn alignment_field(&mut self) -> Option<&mut u32> {
        (!self.variant.is_split()).then_some(&mut self.alignment)
    }
}

impl FromOriginal for EncodeOptions {
    fn from_original(header: Header, _: &[u8]) -> Self {
        let Header::Yaz0(yaz0::Header { variant, alignment, little_endian, .. }) = header else {
            return Self::default();
        };
        Self { variant, alignment, little_endian, ..Self::default() }
    }

    fn compressors(&self) -> Vec<Self> {
        Compressor::ALL.map(|compressor| Self { compressor, ..self.clone() }).into()
    }
}
