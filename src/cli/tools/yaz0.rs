use crate::cli::codec::decoder;
use crate::cli::codec::encoder::{self, Encoder};
use crate::cli::command::Tool;
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{DESTINATIONS, Flag, NUMBER, Value};
use crate::cli::io::json::STREAM_KEYS;
use crate::level::Effort;
use crate::scan::{Format, Header};
use crate::yaz0::{self, DecodeOptions, EncodeOptions, Variant};
use crate::{Error, ErrorKind};

const LITTLE_ENDIAN: Flag =
    Flag::new("little-endian", "The decoded size is stored little-endian, as in a few games");
const VARIANT: Flag = Flag::new("variant", "The stream to write (default: yaz0)")
    .value(Value::Choice("NAME", &["yaz0", "yaz1", "yay0"]));
const ALIGNMENT: Flag =
    Flag::new("alignment", "The alignment that the game's loader allocates with").value(NUMBER);

/// Decodes Yaz0, Yaz1 and Yay0.
pub static UNYAZ0: Tool = Tool {
    name: "unyaz0",
    summary: "decompress Nintendo Yaz0, Yaz1 and Yay0",
    description: &[
        "Decompresses the .szs and .szp files of Nintendo's games. The variant is told by \
         its magic.",
        decoder::ABOUT,
    ],
    flags: &[&[LITTLE_ENDIAN], decoder::FLAGS, DESTINATIONS],
    examples: &[
        ("Decompress one file", "unyaz0 course.szs -o course.arc"),
        ("Decompress a whole game", "unyaz0 -r GameData -O plain/"),
        ("Extract the archive inside", "unyaz0 course.szs | unarc -O course/"),
        (
            "Decompress the stream in a Mario Kart Wii ghost",
            "unyaz0 --offset 0x8c ghost.rkg > inputs",
        ),
    ],
    keys: STREAM_KEYS,
    see_also: &["yaz0", "unarc", "lzscan"],
    run: |args| decoder::run(args, format(args.has(&LITTLE_ENDIAN)), byte_order_hint),
};

/// Encodes Yaz0, Yaz1 and Yay0.
pub static YAZ0: Tool = Tool {
    name: "yaz0",
    summary: "compress as Nintendo Yaz0, Yaz1 or Yay0",
    description: &[
        "Writes .szs files. Some games crash if the alignment field is lost, so give --like the \
         file being replaced; some need --pad 32.",
        encoder::ABOUT,
        encoder::ABOUT_OUTPUT,
    ],
    flags: &[&[VARIANT, ALIGNMENT, LITTLE_ENDIAN], encoder::FLAGS, DESTINATIONS],
    examples: &[
        ("Repack an edited file", "yaz0 --like course.szs course.arc -o new.szs"),
        ("Match a retail file for a decompilation", "yaz0 --original < data.bin > data.yaz0"),
        ("Make the smallest Yay0, padded", "yaz0 --best --variant yay0 --pad 32 font -o font.szp"),
    ],
    keys: &[],
    see_also: &["unyaz0"],
    run: encoder::run::<EncodeOptions>,
};

fn format(little_endian: bool) -> Format {
    Format::Yaz0(DecodeOptions { little_endian, max_size: None })
}

fn byte_order_hint(error: &Error, format: &Format) -> Option<String> {
    let (ErrorKind::Truncated { decoded, expected: Some(size) }, Format::Yaz0(options)) =
        (error.kind(), format)
    else {
        return None;
    };
    let swapped = u64::from((*size as u32).swap_bytes());
    // A cut file whose size is round has a tiny swapped size, which fits but explains nothing.
    // Padding decodes to at most a few hundred bytes more.
    let advice = if options.little_endian { "without" } else { "with" };
    (swapped..swapped + 4096)
        .contains(decoded)
        .then(|| format!("a size of {swapped} would fit (try {advice} --little-endian)"))
}

impl Encoder for EncodeOptions {
    const SUFFIX: &'static str = ".szs";

    fn new(args: &Args) -> Result<Self, Usage> {
        let variant = args.choice(&VARIANT, &Variant::ALL).unwrap_or_default();
        let alignment = args.number(&ALIGNMENT, 0..=u32::MAX.into())?.unwrap_or(0) as u32;
        if variant == Variant::Yay0 && alignment != 0 {
            return Err("yay0 has no alignment field".into());
        }
        Ok(Self { variant, alignment, little_endian: args.has(&LITTLE_ENDIAN) })
    }

    fn imitate(&mut self, args: &Args, header: Header, bytes: &[u8]) {
        let Header::Yaz0(header) = header else { return };
        if !args.has(&VARIANT) {
            self.variant = header.variant;
        }
        if !args.has(&ALIGNMENT) {
            self.alignment = header.alignment;
        }
        // The header cannot tell its byte order, but the right size uses more of the stream.
        let big = format(false).measure(bytes).map(|found| found.size);
        self.little_endian |=
            format(true).whole(bytes).is_some_and(|little| Some(little.size) > big);
    }

    fn max_input(&self) -> u64 {
        Self::MAX_INPUT
    }

    fn encode(&self, input: &[u8], effort: Effort<'_>) -> Result<Vec<u8>, Error> {
        yaz0::encode_at(input, effort, self)
    }

    fn format(&self) -> Format {
        format(self.little_endian)
    }
}
