//! What an archive is and holds, as it was read.

use std::ops::Range;

/// An archive's contents.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Archive<'a> {
    /// Its layout.
    pub format: Format,
    /// Its files, in the order of its tables.
    pub members: Vec<Member<'a>>,
    /// Its directories, empty ones too, in the formats that record them. Named as members are.
    pub directories: Vec<String>,
    /// Where its own tables are Level-5 containers.
    pub(crate) containers: Vec<u64>,
    /// Its files and directories as they are stored, each after its parent.
    pub(super) records: Vec<Record>,
    pub(super) is_big_endian: bool,
}

/// A file in an archive.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Member<'a> {
    /// Its path, joined with `/`, without a leading `/` or `.` components.
    ///
    /// It is not safe to write to: it may be empty, repeat, or hold `..` or a drive prefix.
    pub name: String,
    /// Where `data` starts in the archive. For an empty member, no further than its end.
    pub offset: u64,
    /// Its bytes, as stored.
    pub data: &'a [u8],
    /// The archive keeps a CRC-32 of the name, and it does not match.
    pub name_is_suspect: bool,
}

/// The layouts that are read and written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Nintendo's, on the Wii.
    U8,
    /// Nintendo's, on the 3DS, Wii U and Switch.
    Sarc,
    /// Nintendo's, on the GameCube and Wii.
    Rarc,
    /// Level-5's, for a few files.
    Xpck,
    /// Level-5's, for a whole game.
    Arc0,
    /// Final Fantasy VII's, on the PC.
    Lgp,
    /// Nintendo's, on the DS.
    Narc,
}

/// An entry of the tables, with what a writer needs to keep it as it is.
#[derive(Debug, Clone)]
pub(super) struct Record {
    /// As it is stored.
    pub name: Box<[u8]>,
    /// As it is listed.
    pub path: String,
    /// The record of its directory, in the formats that have such records.
    pub parent: Option<usize>,
    /// Where the entry is: in the file, or in the decoded table that holds it.
    pub at: u64,
    /// Where a file's data is said to be.
    pub data: Option<Range<u64>>,
}

impl Format {
    pub(crate) const ALL: [Self; 7] =
        [Self::U8, Self::Sarc, Self::Rarc, Self::Xpck, Self::Arc0, Self::Lgp, Self::Narc];
    pub(crate) const NAMES: [&str; 7] = ["u8", "sarc", "rarc", "xpck", "arc0", "lgp", "narc"];

    /// The name that the tools use: `u8`, `sarc`, `rarc`, `xpck`, `arc0`, `lgp` or `narc`.
    pub const fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// The format whose magic `bytes` start with.
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        Signature::of(bytes).map(|signature| signature.format)
    }

    /// Whether a directory with nothing in it is kept.
    pub(crate) fn records_directories(self) -> bool {
        matches!(self, Self::U8 | Self::Rarc | Self::Arc0 | Self::Narc)
    }
}

/// What a file's first bytes say of the archive in it.
#[derive(Clone, Copy)]
pub(crate) struct Signature {
    pub format: Format,
    pub description: &'static str,
    /// Where the archive starts: at 0, unless it is a Wii banner's.
    pub start: u64,
}

const MAGICS: [(&[u8], Format, &str); 10] = [
    (b"\x55\xAA\x38\x2D", Format::U8, "a U8 archive"),
    (b"\x2D\x38\xAA\x55", Format::U8, "a little-endian U8 archive"),
    (b"SARC", Format::Sarc, "a SARC archive"),
    (b"RARC", Format::Rarc, "a RARC archive"),
    (b"CRAR", Format::Rarc, "a little-endian RARC archive"),
    (b"XPCK", Format::Xpck, "an XPCK archive"),
    (b"ARC0", Format::Arc0, "an ARC0 archive"),
    (b"\0\0SQUARESOFT", Format::Lgp, "an LGP archive"),
    (b"FICEDULA-LGP", Format::Lgp, "an LGP patch"),
    (b"NARC", Format::Narc, "a NARC archive"),
];

impl Signature {
    pub fn of(bytes: &[u8]) -> Option<Self> {
        if let Some(&(_, format, description)) = MAGICS.iter().find(|row| bytes.starts_with(row.0))
        {
            return Some(Self { format, description, start: 0 });
        }
        // On a disc, and in a channel, where a build tag may come first.
        let is_banner = |&at: &usize| {
            bytes
                .get(at - 16..)
                .is_some_and(|rest| rest.starts_with(b"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0IMET"))
        };
        let at = [0x40, 0x80].into_iter().find(is_banner)?;
        Some(Self { format: Format::U8, description: "a Wii banner", start: at as u64 + 0x5C0 })
    }
}
