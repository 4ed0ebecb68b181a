//! The archives found inside those streams: U8, SARC, RARC, XPCK, ARC0 and LGP.
//!
//! Only an archive's tables are read, so listing a mapped file costs nothing for its members.
//!
//! ```
//! use gamelz::archive::{self, Format};
//!
//! // An LGP archive with one member.
//! let name = *b"hello.txt\0\0\0\0\0\0\0\0\0\0\0";
//! let table = [&b"\0\0SQUARESOFT\x01\0\0\0"[..], &name, &[43, 0, 0, 0, 14, 0, 0]].concat();
//! let bytes = [&table[..], &name, &[2, 0, 0, 0], b"hi"].concat();
//!
//! let archive = archive::parse(&bytes)?;
//! assert_eq!(archive.format, Format::Lgp);
//! assert_eq!(archive.members[0].name, "hello.txt");
//! assert_eq!(archive.members[0].data, b"hi");
//! # Ok::<(), gamelz::Error>(())
//! ```

mod arc0;
mod lgp;
mod listing;
mod rarc;
mod sarc;
mod u8_archive;
mod xpck;

use self::listing::Listing;
pub(crate) use self::listing::normalised;
use crate::error::{ErrorKind, Result};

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
}

/// A file in an archive.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Member<'a> {
    /// Its path, joined with `/`, without a leading `/` or `.` components.
    ///
    /// It is not safe to write to: it may be empty, repeat, or hold `..` or a drive prefix.
    pub name: String,
    /// Where `data` starts in the archive.
    pub offset: u64,
    /// Its bytes, as stored.
    pub data: &'a [u8],
    /// The archive keeps a CRC-32 of the name, and it does not match.
    pub name_is_suspect: bool,
}

/// The layouts that [`parse`] reads.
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
}

type Reader = for<'a> fn(&'a [u8], &mut Listing<'a>) -> Result<()>;

const FORMATS: [(Format, &str, &[u8], Reader); 6] = [
    (Format::U8, "u8", b"\x55\xAA\x38\x2D", u8_archive::read),
    (Format::Sarc, "sarc", b"SARC", sarc::read),
    (Format::Rarc, "rarc", b"RARC", rarc::read),
    (Format::Xpck, "xpck", b"XPCK", xpck::read),
    (Format::Arc0, "arc0", b"ARC0", arc0::read),
    (Format::Lgp, "lgp", b"\0\0SQUARESOFT", lgp::read),
];

impl Format {
    /// The name that the tools use: `u8`, `sarc`, `rarc`, `xpck`, `arc0` or `lgp`.
    pub const fn name(self) -> &'static str {
        FORMATS[self as usize].1
    }

    /// The format whose magic `bytes` start with.
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        FORMATS.iter().find(|(_, _, magic, _)| bytes.starts_with(magic)).map(|entry| entry.0)
    }
}

/// Lists an uncompressed archive, which is recognised by its magic.
pub fn parse(input: &[u8]) -> Result<Archive<'_>> {
    let expected = "a U8, SARC, RARC, XPCK, ARC0 or LGP archive";
    let format = Format::of(input).ok_or(ErrorKind::WrongFormat { expected }.at(0))?;
    let mut listing = Listing::new(format);
    let read = FORMATS[format as usize].3;
    read(input, &mut listing).map_err(|error| error.within(format.name().to_uppercase()))?;
    Ok(listing.archive)
}
