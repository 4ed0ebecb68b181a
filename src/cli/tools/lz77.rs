use crate::cli::codec::decoder;
use crate::cli::codec::encoder::{self, Encoder};
use crate::cli::command::Tool;
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{DESTINATIONS, Flag, Value};
use crate::cli::io::json::STREAM_KEYS;
use crate::level::Effort;
use crate::lz77::{self, DecodeOptions, EncodeOptions, Variant};
use crate::scan::{Format, Header};
use crate::{Error, ErrorKind};

const VARIANTS: Value = Value::Choice("NAME", &["cell", "flag-byte", "token-stream"]);
const FORCED: Flag =
    Flag::new("variant", "Assume this variant, whatever the header suggests").value(VARIANTS);
const VARIANT: Flag = Flag::new("variant", "The variant to write (default: cell)").value(VARIANTS);

const ABOUT_VARIANTS: &str = "Every known game file is the cell variant. The other two follow \
    published descriptions: no real file of either is known.";

/// Decodes Sting's LZ77.
pub static UNLZ77: Tool = Tool {
    name: "unlz77",
    summary: "decompress Sting LZ77 (DOKAPON! Sword of Fury)",
    description: &[
        "Decompresses .mdl, .mpd and .spranm files. The variant is told from the header, never \
         from the name. Many of a game's files are not compressed: see --pass-through.",
        ABOUT_VARIANTS,
        decoder::ABOUT,
    ],
    flags: &[&[FORCED], decoder::FLAGS, DESTINATIONS],
    examples: &[
        ("Decompress one model", "unlz77 < e000.mdl > e000.raw"),
        ("Make a plain copy of a whole game", "unlz77 -r --pass-through GameData -O plain/"),
        ("Check every compressed file", "unlz77 -r -t GameData"),
    ],
    keys: STREAM_KEYS,
    see_also: &["lz77", "cellinfo", "cellrender", "lzscan"],
    run: |args| {
        let variant = args.choice(&FORCED, &Variant::ALL);
        decoder::run(args, Format::Lz77(DecodeOptions { variant, max_size: None }), variant_hint)
    },
};

/// Encodes Sting's LZ77.
pub static LZ77: Tool = Tool {
    name: "lz77",
    summary: "compress as Sting LZ77 (DOKAPON! Sword of Fury)",
    description: &[
        "Writes the LZ77 of .mdl, .mpd and .spranm files, with the suffix .lz77. The token-stream \
         variant cannot hold a byte of 0x80 or more, and refuses it.",
        ABOUT_VARIANTS,
        encoder::ABOUT,
        encoder::ABOUT_OUTPUT,
    ],
    flags: &[&[VARIANT], encoder::FLAGS, DESTINATIONS],
    examples: &[
        ("Repack an edited model", "lz77 --like e000.mdl e000.raw -o new.mdl"),
        ("Reproduce the game's file", "unlz77 e000.mdl | lz77 --original | cmp - e000.mdl"),
    ],
    keys: &[],
    see_also: &["unlz77"],
    run: encoder::run::<EncodeOptions>,
};

fn variant_hint(error: &Error, format: &Format) -> Option<String> {
    let was_detected = matches!(format, Format::Lz77(DecodeOptions { variant: None, .. }))
        && !matches!(error.kind(), ErrorKind::WrongFormat { .. } | ErrorKind::TruncatedHeader);
    was_detected.then(|| "--variant forces another variant".into())
}

impl Encoder for EncodeOptions {
    const SUFFIX: &'static str = ".lz77";

    fn new(args: &Args) -> Result<Self, Usage> {
        Ok(Self { variant: args.choice(&VARIANT, &Variant::ALL).unwrap_or_default() })
    }

    fn imitate(&mut self, args: &Args, header: Header, _: &[u8]) {
        if let (Header::Lz77(header), false) = (header, args.has(&VARIANT)) {
            self.variant = header.variant;
        }
    }

    fn max_input(&self) -> u64 {
        Self::MAX_INPUT
    }

    fn encode(&self, input: &[u8], effort: Effort<'_>) -> Result<Vec<u8>, Error> {
        lz77::encode_at(input, effort, self)
    }

    fn format(&self) -> Format {
        Format::Lz77(DecodeOptions::default())
    }
}
