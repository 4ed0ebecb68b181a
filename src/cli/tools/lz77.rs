use crate::cli::codec::{decoder, encoder};
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{DESTINATIONS, Flag, Value};
use crate::cli::command::{FILTER, Tool};
use crate::cli::io::json::STREAM_KEYS;
use crate::lz77::{DecodeOptions, EncodeOptions, Variant};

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
        "Decompresses .mdl, .mpd and .spranm files. The variant is detected from the header, \
         never from the name. Many of a game's files are not compressed: see --pass-through. \
         Nintendo's streams can start with LZ77 too, and are left to unnlz.",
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
        decoder::run(args, &DecodeOptions { variant, max_size: None })
    },
    ..FILTER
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
    see_also: &["unlz77"],
    run: |args| encoder::run(args, apply),
    ..FILTER
};

fn apply(options: &mut EncodeOptions, args: &Args) -> Result<(), Usage> {
    options.variant = args.choice(&VARIANT, &Variant::ALL).unwrap_or(options.variant);
    Ok(())
}
