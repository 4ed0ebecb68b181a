use crate::cli::codec::{decoder, encoder};
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{DESTINATIONS, Flag, Value};
use crate::cli::command::{FILTER, Tool};
use crate::cli::io::json::STREAM_KEYS;
use crate::nlz::{Compressor, DecodeOptions, EncodeOptions, Prefix, Variant};

const VARIANTS: Value = Value::Choice("NAME", &Variant::NAMES);
const FORCED: Flag =
    Flag::new("variant", "Take only this variant; stored needs it").value(VARIANTS);
const VARIANT: Flag = Flag::new("variant", "The variant to write (default: lz10)").value(VARIANTS);
const PREFIX: Flag = Flag::new("prefix", "What to put before the type byte (default: none)")
    .value(Value::Choice("NAME", &["LZ77", "IMD5", "COMP", "CMPR", "0x13", "u32", "none"]));
const COMPRESSOR: Flag = Flag {
    help: "Whose bytes --original writes (default: farthest, or what rebuilds --like)",
    value: Value::Choice("NAME", &Compressor::NAMES),
    ..encoder::COMPRESSOR
};

/// Decodes Nintendo's GBA, DS, Wii and 3DS streams.
pub static UNNLZ: Tool = Tool {
    name: "unnlz",
    summary: "decompress Nintendo's GBA, DS, Wii and 3DS streams",
    description: &[
        "Decompresses LZ10, LZ11, Huffman and RLE, detected from the type byte, after any of the \
         prefixes LZ77, IMD5, COMP, CMPR, 0x13 and Layton's u32. Also BLZ, the backwards LZ of DS \
         overlays, arm9.bin and 3DS code.bin, detected from its footer.",
        "BLZ is held in memory. A wrong MD5, and a last match that passes the size, earn a warning. \
         LZ40 and the chunked type 0xF7 are refused. Sting's streams start with LZ77 too, and are left \
         to unlz77.",
        decoder::ABOUT_NO_MAGIC,
        decoder::ABOUT,
    ],
    flags: &[&[FORCED], decoder::FLAGS, DESTINATIONS],
    examples: &[
        ("Decompress one file", "unnlz tiles.4bpp.lz -o tiles.4bpp"),
        ("Decompress every overlay", "unnlz -r --pass-through overlay -O plain/"),
        (
            "Decompress a stream that lzscan --guess found",
            "unnlz --offset 0x9d66d0 game.gba > tiles",
        ),
    ],
    keys: STREAM_KEYS,
    see_also: &["nlz", "unarc", "lzscan"],
    run: |args| {
        let variant = args.choice(&FORCED, &Variant::ALL);
        decoder::run(args, &DecodeOptions { variant, max_size: None })
    },
    ..FILTER
};

/// Encodes Nintendo's GBA, DS, Wii and 3DS streams.
pub static NLZ: Tool = Tool {
    name: "nlz",
    summary: "compress as one of Nintendo's GBA, DS, Wii and 3DS streams",
    description: &[
        "Writes LZ10 or another variant, with the suffix .lz. No level writes distance 1, which \
         video memory cannot take, and BLZ is always safe to decode in place.",
        "--original has two compressors, which take the farthest or the nearest of equal matches. \
         With --like it takes whichever rebuilds that file, and warns if neither does.",
        "For an arm9.bin, --like also keeps the verbatim head and the trailer, and patches the \
         length in the head. When an overlay's size changes, you must update the game's \
         overlay table. BLZ refuses a file that does not shrink.",
        encoder::ABOUT,
        encoder::ABOUT_OUTPUT,
    ],
    flags: &[&[VARIANT, PREFIX, COMPRESSOR], encoder::FLAGS, DESTINATIONS],
    examples: &[
        ("Repack an edited file", "nlz --like arm9.bin arm9.raw -o new.bin"),
        (
            "Match a GBA game for a decompilation",
            "nlz --original --compressor nearest --pad 4 tiles -o tiles.lz",
        ),
        ("Make the smallest LZ11", "nlz --best --variant lz11 < layout.arc > layout.arc.LZ"),
    ],
    see_also: &["unnlz"],
    run: |args| encoder::run(args, apply),
    ..FILTER
};

fn apply(options: &mut EncodeOptions, args: &Args) -> Result<(), Usage> {
    options.variant = args.choice(&VARIANT, &Variant::ALL).unwrap_or(options.variant);
    options.compressor = args.choice(&COMPRESSOR, &Compressor::ALL).unwrap_or(options.compressor);
    if args.has(&PREFIX) {
        options.prefix = args.choice(&PREFIX, &Prefix::ALL);
    }
    options.header(0).map(drop).map_err(|error| Usage(error.to_string()))
}
