use std::io::{self, BufRead};

use crate::error::Result;
use crate::format::reading::{Decoding, Detail, Evidence, Format};
use crate::format::table::Header;
use crate::format::writing::{Encoded, Encoding, FromOriginal, NO_KNOWN_COMPRESSOR};
use crate::level::{EncodeContext, Level};
use crate::stream::{Engine, Stream, Trailer};
use crate::zstd::{self, DecodeOptions, Decoder, Dictionary, EncodeOptions, FindDictionary};

/// The largest that a retail frame has.
const MAX_GAME_WINDOW: u64 = 8 << 20;

pub static FORMAT: Format = Format {
    name: "zstd",
    decoder: "lzunpack",
    title: "a zstd frame",
    suffix: zstd::SUFFIX,
    magics: &[zstd::MAGIC],
    may_lack_magic: false,
    decodings: &[&DecodeOptions { max_size: None, dictionaries: Vec::new() }],
    describe: |_| "a zstd frame",
    details: |header| match header {
        Header::Zstd(header) => vec![("dictionary", Detail::Number(header.dictionary))],
        _ => Vec::new(),
    },
    guess: None,
};

fn with(dictionary: Option<Dictionary>) -> Box<dyn Decoding> {
    Box::new(DecodeOptions { max_size: None, dictionaries: Vec::from_iter(dictionary) })
}

impl Decoding for DecodeOptions {
    fn format(&self) -> &'static Format {
        &FORMAT
    }

    fn evidence(&self, file: &[u8]) -> Evidence {
        if file.starts_with(zstd::MAGIC) { Evidence::Certain } else { Evidence::None }
    }

    fn start(&self, reader: &mut dyn BufRead) -> io::Result<(Header, Engine<'static>)> {
        Ok(Decoder::with_options(reader, self)?.into_parts(Header::Zstd))
    }

    fn decode_at_once<'a>(&self, file: &'a [u8], limit: u64) -> Option<Stream<&'a [u8], Header>> {
        Some(Decoder::finished(file, self, limit)?.map_header(Header::Zstd))
    }

    fn with_dictionary(
        &self,
        file: &[u8],
        find: FindDictionary<'_>,
    ) -> Result<Option<Box<dyn Decoding>>> {
        match zstd::Header::of(file).and_then(|header| header.dictionary) {
            Some(id) => Ok(Some(with(find(id)?))),
            None => Ok(None),
        }
    }

    fn dictionary(&self) -> Option<&Dictionary> {
        self.dictionaries.first()
    }

    fn declared_size(&self, file: &[u8]) -> Option<u64> {
        zstd::Header::of(file)?.decoded_size
    }

    fn flaw(&self, file: &[u8]) -> Option<&'static str> {
        let header = zstd::Header::of(file)?;
        if header.decoded_size.is_none() {
            return Some("its zstd frame does not declare its size");
        }
        (header.window_size > MAX_GAME_WINDOW).then_some("its zstd frame has a window over 8 MiB")
    }

    fn is_padding(&self, rest: &Trailer) -> bool {
        // A few bytes are enough for another frame.
        rest.is_blank()
    }
}

impl Encoding for EncodeOptions {
    fn describe(&self) -> String {
        match &self.dictionary {
            Some(dictionary) => format!("zstd with dictionary {}", dictionary.id()),
            None => "zstd without a dictionary".into(),
        }
    }

    fn describe_kind(&self) -> String {
        // A frame names its own dictionary, so its neighbours need not have the same.
        FORMAT.name.into()
    }

    fn max_input(&self) -> u64 {
        u64::MAX
    }

    fn encode(&self, input: &[u8], context: EncodeContext<'_>) -> Result<Vec<u8>> {
        zstd::encode_with(input, context.level, self)
    }

    fn decoding(&self) -> Box<dyn Decoding> {
        with(self.dictionary.clone())
    }

    fn warning(&self, _: &[u8], _: &Encoded, level: Level) -> Option<String> {
        (level == Level::Original).then(|| NO_KNOWN_COMPRESSOR.into())
    }
}

impl FromOriginal for EncodeOptions {
    fn from_original(_: Header, _: &[u8]) -> Self {
        Self::default()
    }

    fn use_dictionary(&mut self, dictionary: &Dictionary) {
        self.dictionary = Some(dictionary.clone());
    }
}
