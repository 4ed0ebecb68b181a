//! JSON output, and the line that describes a stream.

use std::io::{self, BufWriter, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::console::is_unprintable;
use crate::format::{Detail, Found};

/// Writes each of `values`, followed by a line end.
pub fn write(
    out: impl Write,
    values: impl IntoIterator<Item: Serialize>,
    indent: bool,
) -> io::Result<()> {
    let mut out = Escaped(BufWriter::new(out));
    for value in values {
        if indent {
            serde_json::to_writer_pretty(&mut out, &value)?;
        } else {
            serde_json::to_writer(&mut out, &value)?;
        }
        out.write_all(b"\n")?;
    }
    out.flush()
}

/// Appends `value` and a line end to `lines`.
pub fn write_line(lines: &mut Vec<u8>, value: &impl Serialize) {
    let start = lines.len();
    serde_json::to_writer(&mut *lines, value).expect("memory takes any write");
    if needs_escaping(&lines[start..]) {
        let line = lines.split_off(start);
        Escaped(&mut *lines).write_all(&line).expect("memory takes any write");
    }
    lines.push(b'\n');
}

fn needs_escaping(json: &[u8]) -> bool {
    !json.is_ascii() || json.contains(&0x7F)
}

/// Escapes what JSON allows in a string but a terminal would act on.
struct Escaped<W>(W);

impl<W: Write> Write for Escaped<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !needs_escaping(bytes) {
            return self.0.write(bytes);
        }
        // The serialiser never cuts a character in two.
        for character in String::from_utf8_lossy(bytes).chars() {
            if is_unprintable(character) {
                write!(self.0, "\\u{:04x}", u32::from(character))?;
            } else {
                write!(self.0, "{character}")?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub fn hex(crc32: u32) -> String {
    format!("{crc32:08x}")
}

pub const FILE_KEY: (&str, &str) =
    ("file", "The input's name, or - for standard input. Bytes that are not UTF-8 become U+FFFD.");

pub const STREAM_KEYS: &[(&str, &str)] = &[
    FILE_KEY,
    ("format", "{any format name}; and for lzscan also zstd."),
    (
        "variant",
        "cell, flag-byte or token-stream; yaz0, yaz1, yay0 or mio0; ff7 or headerless; stored, lz10, \
         huffman4, huffman8, rle or zlib; for nlz also lz11 or blz; and for zstd, frame.",
    ),
    ("offset", "Where the stream starts."),
    ("size", "The bytes that the stream occupies, without padding."),
    ("decoded_size", "The bytes that it decodes to."),
    ("crc32", "The CRC-32 of those, as 8 hex digits."),
    ("alignment", "For Yaz0 and Yaz1: the alignment field."),
    ("token_count, data_offset", "For the Cell variant of LZ77: those header fields."),
    ("prefix", "For nlz: LZ77, IMD5, COMP, CMPR, 0x13, u32 or null."),
    ("dictionary", "For zstd: the id of the dictionary that it needs, or null."),
];

/// A file's name and a stream in it. It is spelled out, so that the decoders carry no JSON tree.
pub struct StreamLine<'a> {
    pub file: &'a str,
    pub found: &'a Found,
}

impl Serialize for StreamLine<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let found = self.found;
        let mut line = serializer.serialize_map(None)?;
        line.serialize_entry("file", self.file)?;
        line.serialize_entry("format", found.header.format())?;
        line.serialize_entry("variant", found.header.variant())?;
        line.serialize_entry("offset", &found.offset)?;
        line.serialize_entry("size", &found.size)?;
        line.serialize_entry("decoded_size", &found.decoded_size)?;
        line.serialize_entry("crc32", &hex(found.crc32))?;
        for (key, detail) in found.header.details() {
            match detail {
                Detail::Number(number) => line.serialize_entry(key, &number),
                Detail::Name(name) => line.serialize_entry(key, &name),
            }?;
        }
        line.end()
    }
}
