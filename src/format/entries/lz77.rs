use std::io::{self, BufRead};

use crate::error::{Error, ErrorKind, Result};
use crate::format::reading::{Decoding, Detail, Evidence, Format, Start};
use crate::format::table::Header;
use crate::format::writing::{Encoding, FromOriginal};
use crate::level::EncodeContext;
use crate::lz77::{self, DecodeOptions, Decoder, EncodeOptions, MAGIC, Shape, Variant};
use crate::nlz;
use crate::stream::{Engine, Trailer, header_fields};

/// No stream decodes to more than this many times its size.
const MAX_RATIO: u64 = 128;

pub static FORMAT: Format = Format {
    name: "lz77",
    decoder: "unlz77",
    title: "Sting LZ77",
    suffix: ".lz77",
    magics: &[MAGIC],
    may_lack_magic: false,
    decodings: &[&DecodeOptions { variant: None, max_size: None }],
    describe: |_| "Sting LZ77",
    details: |header| match header {
        Header::Lz77(header) if header.variant == Variant::Cell => {
            vec![
                ("token_count", Detail::Number(header.token_count)),
                ("data_offset", Detail::Number(header.data_offset)),
            ]
        }
        _ => Vec::new(),
    },
    guess: None,
};

fn fields(bytes: &[u8]) -> Option<[u32; 3]> {
    Some(header_fields(bytes.first_chunk()?).map(u32::from_le_bytes))
}

/// Whether a file that starts with `LZ77` is Nintendo's rather than Sting's.
pub(super) fn is_nintendos(file: &[u8]) -> bool {
    let has_type_byte = nlz::Header::of(file).is_some();
    match fields(file).map(Shape::of) {
        None => has_type_byte,
        Some(Shape::Nintendo) => true,
        Some(Shape::Published(_)) => false,
        // Both headers hold. Nintendo's stream would be far the shorter, so it is tried first.
        Some(Shape::Exact | Shape::Uncounted) => {
            let is_whole = |mut stream: nlz::Decoder<&[u8]>| {
                stream.for_each_chunk(|_, _| Ok(())).is_ok()
                    && Trailer::of(stream.into_inner()).is_padding()
            };
            has_type_byte
                && nlz::Decoder::new(file).is_ok_and(is_whole)
                && lz77::decode(file).is_err()
        }
    }
}

impl Decoding for DecodeOptions {
    fn format(&self) -> &'static Format {
        &FORMAT
    }

    fn start(&self, reader: &mut dyn BufRead) -> io::Result<(Header, Engine<'static>)> {
        Ok(Decoder::with_options(reader, self)?.into_parts(Header::Lz77))
    }

    fn evidence(&self, file: &[u8]) -> Evidence {
        let is_ours = file.starts_with(MAGIC) && (self.variant.is_some() || !is_nintendos(file));
        if is_ours { Evidence::Certain } else { Evidence::None }
    }

    fn could_fit(&self, bytes: &[u8]) -> bool {
        let Some([first, second, third]) = fields(bytes) else { return false };
        // The Cell variant counts its tokens and says where they are. The others give only a size.
        let is_cell = 0 < second && second <= first && third > 16;
        let size = if is_cell || first == 0 { second } else { first };
        let data_at = if is_cell { third } else { 0 };
        u64::from(size) <= MAX_RATIO * bytes.len() as u64 && data_at as usize <= bytes.len()
    }

    fn refusal(&self, start: Start<'_>) -> Option<Error> {
        let is_other =
            start.bytes.starts_with(MAGIC) && self.evidence(start.bytes) == Evidence::None;
        is_other.then(|| ErrorKind::WrongFormat { expected: FORMAT.title }.at(0))
    }

    fn advice(&self, error: Option<&Error>, _: Start<'_>) -> Option<String> {
        let was_detected = self.variant.is_none()
            && !matches!(error?.kind(), ErrorKind::WrongFormat { .. } | ErrorKind::TruncatedHeader);
        was_detected.then(|| "--variant forces another variant".into())
    }
}

impl Encoding for EncodeOptions {
    fn describe(&self) -> String {
        self.variant.name().into()
    }

    fn max_input(&self) -> u64 {
        Self::MAX_INPUT
    }

    fn encode(&self, input: &[u8], context: EncodeContext<'_>) -> Result<Vec<u8>> {
        lz77::encode_at(input, context, self)
    }

    fn decoding(&self) -> Box<dyn Decoding> {
        Box::new(DecodeOptions::default())
    }
}

impl FromOriginal for EncodeOptions {
    fn from_original(header: Header, _: &[u8]) -> Self {
        let Header::Lz77(header) = header else { return Self::default() };
        Self { variant: header.variant, ..Self::default() }
    }
}
