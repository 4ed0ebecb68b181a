//! The files that are none of ours but turn up among them, and what to do about each.

use std::io::Read;

use crate::format::entries;
use crate::lxp;
use crate::problem::Closed;

pub(super) struct Foreign {
    pub kind: &'static str,
    pub description: &'static str,
    is: fn(&[u8]) -> bool,
}

const fn foreign(kind: &'static str, description: &'static str, is: fn(&[u8]) -> bool) -> Foreign {
    Foreign { kind, description, is }
}

/// These would be ours but for what was done to their bytes.
const GARBLED: [Foreign; 2] = [
    foreign("n64-swapped", "a byte-swapped N64 ROM (convert it to .z64 order first)", |start| {
        matches!(start, [0x37, 0x80, 0x40, 0x12, ..] | [0x40, 0x12, 0x37, 0x80, ..])
    }),
    foreign(
        "utf16-binary",
        "binary data that Windows PowerShell's > rewrote as UTF-16, which cannot be undone (make it again with -o)",
        is_redirected,
    ),
];

/// A GameCube disc in another form than the plain one, or a Wii's.
const DISCS: [Foreign; 6] = [
    foreign(
        "rvz",
        "an RVZ disc image (convert it: dolphin-tool convert -f iso -i FILE -o game.iso)",
        |start| start.starts_with(b"RVZ\x01"),
    ),
    foreign(
        "wia",
        "a WIA disc image (convert it: dolphin-tool convert -f iso -i FILE -o game.iso)",
        |start| start.starts_with(b"WIA\x01"),
    ),
    foreign(
        "gcz",
        "a GCZ disc image (convert it: dolphin-tool convert -f iso -i FILE -o game.iso)",
        |start| start.starts_with(b"\x01\xC0\x0B\xB1"),
    ),
    foreign("ciso", "a CISO disc image (convert it: nodtool convert FILE game.iso)", |start| {
        start.starts_with(b"CISO")
    }),
    foreign(
        "wbfs",
        "a Wii disc in a WBFS file (take its files out: wit extract FILE game)",
        |start| start.starts_with(b"WBFS"),
    ),
    foreign("wii", "a Wii disc image (take its files out: wit extract FILE game)", is_wii_disc),
];

/// These are the last layer of a game's file.
const OTHERS: [Foreign; 3] = [
    foreign("empty", "an empty file", <[u8]>::is_empty),
    foreign("png", "a PNG picture", |start| start.starts_with(b"\x89PNG")),
    foreign("brres", "a BRRES resource file (try BrawlCrate or Wiimms SZS Tools)", |start| {
        start.starts_with(b"bres\xFE\xFF")
    }),
];

/// Streams and archives.
const PACKED: &[Foreign] = &[
    #[cfg(not(feature = "zstd"))]
    foreign(
        "zstd",
        "a zstd stream (try zstd -d; some games need their dictionary, given with -D)",
        |start| start.starts_with(crate::zstd::MAGIC),
    ),
    foreign("gzip", "a gzip stream (try gzip -d)", |start| start.starts_with(b"\x1F\x8B\x08")),
    foreign("xfsa", "a Level-5 XFSA archive, which gamelz does not read (try Kuriimu2)", |start| {
        start.starts_with(b"XFSA")
    }),
    foreign("b123", "a Level-5 B123 archive, which gamelz does not read (try Kuriimu2)", |start| {
        start.starts_with(b"B123")
    }),
    foreign("wbz", "a WBZ track (convert it to .szs with Wiimms SZS Tools)", |start| {
        start.starts_with(b"WBZa")
    }),
];

/// A Level-5 container can look the same, so these come after our own formats.
const UNMARKED: [Foreign; 2] = [
    foreign("zlib", "a zlib stream (try pigz -dz)", is_zlib),
    foreign("zlib", "a zlib stream after a four-byte size (try tail -c +5 | pigz -dz)", |start| {
        start.get(4..).is_some_and(is_zlib)
            && (start[0] & 7 != 5 || entries::lxp::FORMAT.usual().measure(start).is_none())
    }),
];

impl Foreign {
    pub fn by_magic(start: &[u8]) -> Option<&'static Self> {
        GARBLED
            .iter()
            .chain(&DISCS)
            .chain(&OTHERS)
            .chain(PACKED)
            .find(|foreign| (foreign.is)(start))
    }

    pub fn by_content(start: &[u8]) -> Option<&'static Self> {
        UNMARKED.iter().find(|foreign| (foreign.is)(start))
    }
}

/// Why a `file` that is in none of our formats stays closed, if it is known to hold others.
pub(crate) fn unsupported(file: &[u8]) -> Option<Closed> {
    let mut all = GARBLED.iter().chain(&DISCS).chain(PACKED).chain(&UNMARKED);
    let &Foreign { kind, description, .. } = all.find(|foreign| (foreign.is)(file))?;
    Some(Closed::Unsupported { kind, description })
}

/// Whether a file's bytes were altered, compressed or encrypted in a way that hides its streams.
pub(crate) fn hides_streams(start: &[u8]) -> bool {
    GARBLED.iter().chain(&DISCS).any(|foreign| (foreign.is)(start))
}

fn is_wii_disc(file: &[u8]) -> bool {
    // An extracted game has the disc's header in `boot.bin`.
    const BOOT_SIZE: usize = 0x440;
    // And its start in `header.bin`.
    const HEADER_SIZE: usize = 0x100;
    file.get(0x18..0x1C) == Some(b"\x5D\x1C\x9E\xA3")
        && ![BOOT_SIZE, HEADER_SIZE].contains(&file.len())
}

/// UTF-16 with a byte order mark, and with control characters that no text has.
fn is_redirected(start: &[u8]) -> bool {
    let Some(text) = start.strip_prefix(b"\xFF\xFE") else { return false };
    let units = text.as_chunks().0.iter().take(64).map(|&unit| u16::from_le_bytes(unit));
    // The console's code page turns most bytes into characters below 0x100.
    let narrow = units.clone().filter(|unit| (0x01..0x100).contains(unit)).count();
    let is_utf32 = units.clone().step_by(2).all(|unit| unit == 0)
        && units.clone().skip(1).step_by(2).all(|unit| unit >= 9);
    !is_utf32 && units.clone().any(|unit| unit < 9) && 4 * narrow >= units.count()
}

fn is_zlib(start: &[u8]) -> bool {
    let inflates = || {
        // The header of a zlib container of the greatest size.
        let opened = lxp::Decoder::new(b"\xFD\xFF\xFF\xFF".chain(&start[..start.len().min(1024)]));
        let outcome = opened.and_then(|mut stream| stream.for_each_chunk(|_, _| Ok(())));
        let error = outcome.err().map(crate::Error::from_slice_reader);
        !matches!(
            error.as_ref().map(crate::Error::kind),
            Some(crate::ErrorKind::Malformed { .. } | crate::ErrorKind::Checksum)
        )
    };
    matches!(start, [0x78, 0x01 | 0x5E | 0x9C | 0xDA, _, _, _, _, _, _, ..]) && inflates()
}
