use crate::cli::codec::decoder;
use crate::cli::codec::encoder::{self, Encoder};
use crate::cli::command::Tool;
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{DESTINATIONS, Flag, NUMBER, Value};
use crate::cli::io::json::STREAM_KEYS;
use crate::level::Effort;
use crate::lzss::{self, DecodeOptions, EncodeOptions, Variant};
use crate::scan::Format;
use crate::{Error, Level};

const HEADERLESS: Flag = Flag::new("headerless", "The stream has no length before it");
const SIZE: Flag = Flag::new("size", "With --headerless, stop after N decoded bytes").value(NUMBER);
const FILL: Flag =
    Flag::new("fill", "What matches read before the start (default: 0)").value(Value::Text("BYTE"));

/// Decodes Final Fantasy VII's LZSS.
pub static UNLZSS: Tool = Tool {
    name: "unlzss",
    summary: "decompress Final Fantasy VII LZSS",
    description: &[
        "Decompresses the .lzs and field files of Final Fantasy VII and VIII. With --headerless, \
         --offset and --fill it also reads the many other uses of Okumura's LZSS.",
        decoder::ABOUT_NO_MAGIC,
        decoder::ABOUT,
    ],
    flags: &[&[HEADERLESS, SIZE, FILL], decoder::FLAGS, DESTINATIONS],
    examples: &[
        ("Decompress one field file", "unlzss MD1STIN.DAT -o MD1STIN.raw"),
        ("Decompress those that are compressed", "unlzss -r FIELD -O plain/"),
        (
            "Read the output of Okumura's own program",
            "unlzss --headerless --fill 0x20 < a.lzss > a",
        ),
    ],
    keys: STREAM_KEYS,
    see_also: &["lzss", "unarc", "lzscan"],
    run: |args| {
        let EncodeOptions { variant, fill } = EncodeOptions::new(args)?;
        let size = args.number(&SIZE, 0..=u64::MAX)?;
        if size.is_some() && variant != Variant::Headerless {
            return Err("--size needs --headerless".into());
        }
        let options = DecodeOptions { variant, size, fill, max_size: None };
        decoder::run(args, Format::Lzss(options), |_, _| None)
    },
};

/// Encodes Final Fantasy VII's LZSS.
pub static LZSS: Tool = Tool {
    name: "lzss",
    summary: "compress as Final Fantasy VII LZSS",
    description: &[
        "Writes .lzs and field files. It avoids the two kinds of match that the game decodes \
         wrongly. Square's compressor sometimes writes one of them; --original does too, \
         and warns.",
        encoder::ABOUT,
        encoder::ABOUT_OUTPUT,
    ],
    flags: &[&[HEADERLESS, FILL], encoder::FLAGS, DESTINATIONS],
    examples: &[
        ("Repack a field file as small as can be", "lzss --best MD1STIN.raw -o MD1STIN.DAT"),
        ("Write what Okumura's own program reads", "lzss --headerless --fill 0x20 < a > a.lzss"),
    ],
    keys: &[],
    see_also: &["unlzss"],
    run: encoder::run::<EncodeOptions>,
};

impl Encoder for EncodeOptions {
    const SUFFIX: &'static str = ".lzs";

    fn new(args: &Args) -> Result<Self, Usage> {
        let variant = if args.has(&HEADERLESS) { Variant::Headerless } else { Variant::Ff7 };
        Ok(Self { variant, fill: args.number(&FILL, 0..=255)?.unwrap_or(0) as u8 })
    }

    fn max_input(&self) -> u64 {
        Self::max_input(self)
    }

    fn encode(&self, input: &[u8], effort: Effort<'_>) -> Result<Vec<u8>, Error> {
        lzss::encode_at(input, effort, self)
    }

    fn format(&self) -> Format {
        Format::Lzss(DecodeOptions { variant: self.variant, fill: self.fill, ..Default::default() })
    }

    fn warning(&self, stream: &[u8], level: Level, padding: u64) -> Option<String> {
        if self.variant == Variant::Headerless && padding > 0 {
            return Some("nothing marks where the padding starts: decode this with --size".into());
        }
        // With another fill, the stream is not meant for that game's decoder.
        let is_at_risk = level == Level::Original && self.fill == 0;
        let at = lzss::first_hazard(stream, self.variant).filter(|_| is_at_risk)?;
        Some(format!(
            "like Square's compressor, --original wrote a match at {at:#x} that starts further \
             before the output than its length; the game decodes it with extra zeros"
        ))
    }
}
