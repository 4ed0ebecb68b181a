use crate::cli::codec::decoder;
use crate::cli::codec::encoder::{self, Encoder};
use crate::cli::command::Tool;
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{DESTINATIONS, Flag, Value};
use crate::cli::io::json::STREAM_KEYS;
use crate::level::Effort;
use crate::lxp::{self, EncodeOptions, Variant};
use crate::scan::{Format, Header};
use crate::{Error, Level};

const METHOD: Flag = Flag::new("method", "The method to use (default: the smallest, never zlib)")
    .value(Value::Choice("NAME", &["stored", "lz10", "huffman4", "huffman8", "rle", "zlib"]));

/// Decodes Level-5's container.
pub static UNLXP: Tool = Tool {
    name: "unlxp",
    summary: "decompress Level-5 containers",
    description: &[
        "Decompresses the containers of Yo-kai Watch, Inazuma Eleven and Layton: stored, LZ10, \
         Huffman-4, Huffman-8, RLE and zlib. Most lie inside other files, where lzscan finds them.",
        decoder::ABOUT_NO_MAGIC,
        decoder::ABOUT,
    ],
    flags: &[decoder::FLAGS, DESTINATIONS],
    examples: &[
        ("Decompress a whole-file container", "unlxp RES.bin -o RES.raw"),
        ("Decompress one that lzscan found", "unlxp --offset 0x48 icon.xi > tiles"),
    ],
    keys: STREAM_KEYS,
    see_also: &["lxp", "lzscan", "unarc"],
    run: |args| decoder::run(args, Format::Lxp, |_, _| None),
};

/// Encodes Level-5's container.
pub static LXP: Tool = Tool {
    name: "lxp",
    summary: "compress as a Level-5 container",
    description: &[
        "Writes a container, with the suffix .lxp. --original also follows Level-5's choice of \
         method. The 3DS games cannot read zlib, so it is used only when asked for.",
        encoder::ABOUT,
        encoder::ABOUT_OUTPUT,
    ],
    flags: &[&[METHOD], encoder::FLAGS, DESTINATIONS],
    examples: &[
        ("Repack with the old file's method", "lxp --like RES.bin RES.raw -o new.bin"),
        ("Use one method, padded to a word", "lxp --method lz10 --pad 4 < pixels > pixels.lxp"),
    ],
    keys: &[],
    see_also: &["unlxp"],
    run: encoder::run::<EncodeOptions>,
};

impl Encoder for EncodeOptions {
    const SUFFIX: &'static str = ".lxp";

    fn new(args: &Args) -> Result<Self, Usage> {
        Ok(Self { variant: args.choice(&METHOD, &Variant::ALL) })
    }

    fn imitate(&mut self, _: &Args, header: Header, _: &[u8]) {
        if let Header::Lxp(header) = header {
            self.variant.get_or_insert(header.variant);
        }
    }

    fn max_input(&self) -> u64 {
        Self::MAX_INPUT
    }

    fn encode(&self, input: &[u8], effort: Effort<'_>) -> Result<Vec<u8>, Error> {
        lxp::encode_at(input, effort, self)
    }

    fn format(&self) -> Format {
        Format::Lxp
    }

    fn warning(&self, _: &[u8], level: Level, _: u64) -> Option<String> {
        (level == Level::Original && self.variant == Some(Variant::Zlib)).then(|| {
            "--original does not cover zlib: the stream is valid, but not Level-5's bytes".into()
        })
    }
}
