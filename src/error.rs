//! The one error type: a cause and the byte offset where it was found.

use std::borrow::Cow;
use std::{fmt, io};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// What to do about a zstd frame whose dictionary is not found.
pub(crate) const GIVE_DICTIONARY: &str =
    "give the game's Pack/ZsDic.pack.zs with --dictionary FILE";

/// Why an input was refused, and where.
///
/// ```
/// use gamelz::{ErrorKind, yaz0};
///
/// let error = yaz0::decode(b"Yaz0\0\0\0\x09\0\0\0\0\0\0\0\0\xFFabc").unwrap_err();
/// assert!(matches!(error.kind(), ErrorKind::Truncated { decoded: 3, .. }));
/// assert_eq!(error.offset(), 20);
/// assert_eq!(error.to_string(), "input ends at 0x14 after 3 of 9 bytes");
/// ```
///
/// Calls that read or write return it inside an [`io::Error`], from which
/// [`io::Error::downcast`] recovers it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    offset: u64,
    context: Option<Cow<'static, str>>,
}

/// The cause of an [`Error`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is some other kind of file.
    WrongFormat {
        /// What it should have been.
        expected: &'static str,
    },
    /// The input ends inside a header.
    TruncatedHeader,
    /// The input ends before the stream does.
    Truncated {
        /// Bytes decoded by then.
        decoded: u64,
        /// The declared size, in formats that have one.
        expected: Option<u64>,
    },
    /// An FF7 header promises more bytes than follow it.
    LengthPastEnd {
        /// The header's figure.
        declared: u64,
    },
    /// A match has distance zero or starts before the output.
    BadDistance {
        /// How far back it reaches.
        distance: u64,
        /// Bytes decoded by then.
        decoded: u64,
    },
    /// The stream goes on past its declared size.
    Overrun {
        /// The declared size.
        expected: u64,
    },
    /// The stream is complete, but short of its declared size.
    Underrun {
        /// Bytes decoded.
        decoded: u64,
        /// The declared size.
        expected: u64,
    },
    /// A Level-5 container names method 6 or 7.
    UnknownMethod {
        /// The method's number.
        method: u8,
    },
    /// A zlib stream's Adler-32 does not match its data.
    Checksum,
    /// A size, count or position leads outside the bytes that should hold it.
    OutOfBounds {
        /// What does not fit.
        what: &'static str,
        /// The offset at which the room for it ends.
        end: u64,
    },
    /// Some other rule of the format is broken.
    Malformed {
        /// Which, in words.
        problem: &'static str,
    },
    /// A limit of the format, of this crate or of the caller is exceeded.
    TooLarge {
        /// What is too large.
        what: &'static str,
        /// The most that is allowed.
        limit: u64,
        /// What `limit` counts.
        unit: &'static str,
    },
    /// The token-stream variant cannot hold this byte.
    Unrepresentable {
        /// The byte, 0x80 or more.
        byte: u8,
    },
    /// What was asked for cannot be written, or put back into its file.
    Refused {
        /// Why, in words.
        reason: String,
    },
    /// A zstd frame needs a dictionary that is not at hand.
    NoDictionary {
        /// The id that it asks for.
        id: u32,
    },
    /// There is not enough memory for the result.
    OutOfMemory,
    /// The file has no texture to draw.
    NoTexture,
    /// The palette asked for does not exist.
    NoSuchPalette {
        /// The one asked for.
        index: usize,
        /// How many there are.
        count: usize,
    },
    /// The region asked for is empty or not inside the map.
    NoSuchRegion {
        /// The map's width in cells, or 0 without a map.
        width: u16,
        /// The map's height in cells, or 0 without a map.
        height: u16,
    },
}

impl ErrorKind {
    pub(crate) fn at(self, offset: u64) -> Error {
        Error { kind: self, offset, context: None }
    }
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// Where in the input the cause was found; 0 when it concerns the whole.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    pub(crate) fn malformed(problem: &'static str, offset: u64) -> Self {
        ErrorKind::Malformed { problem }.at(offset)
    }

    pub(crate) fn refused(reason: impl Into<String>) -> Self {
        ErrorKind::Refused { reason: reason.into() }.at(0)
    }

    /// Refuses `amount` when it is over `limit`.
    pub(crate) fn check_limit(
        what: &'static str,
        amount: u64,
        limit: u64,
        unit: &'static str,
    ) -> Result<()> {
        if amount > limit {
            return Err(ErrorKind::TooLarge { what, limit, unit }.at(0));
        }
        Ok(())
    }

    /// The data decodes to more than the caller's `limit`.
    pub(crate) fn decodes_past(limit: u64) -> Self {
        ErrorKind::TooLarge { what: "the decoded size", limit, unit: "bytes" }.at(0)
    }

    pub(crate) fn is_wrong_format(&self) -> bool {
        matches!(self.kind, ErrorKind::WrongFormat { .. })
    }

    pub(crate) fn is_out_of_memory(&self) -> bool {
        self.kind == ErrorKind::OutOfMemory
    }

    /// Whether it was the caller's own `limit` that was exceeded, rather than a format's.
    pub(crate) fn is_over(&self, limit: u64) -> bool {
        matches!(self.kind, ErrorKind::TooLarge { limit: exceeded, .. } if exceeded == limit)
    }

    /// Names the section or variant that was being read.
    pub(crate) fn within(mut self, context: impl Into<Cow<'static, str>>) -> Self {
        self.context = Some(context.into());
        self
    }

    /// Counts the offset from the start of a file that holds the stream at `start`.
    pub(crate) fn shifted(mut self, start: u64) -> Self {
        self.offset = self.offset.saturating_add(start);
        self
    }

    /// Unwraps the failure of a reader over a slice, which has no faults of its own.
    pub(crate) fn from_slice_reader(error: io::Error) -> Self {
        error.downcast().unwrap_or(ErrorKind::OutOfMemory.at(0))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use ErrorKind::*;
        if let Some(context) = &self.context {
            write!(f, "{context}: ")?;
        }
        let at = self.offset;
        match self.kind {
            WrongFormat { expected } if at == 0 => write!(f, "not {expected}"),
            WrongFormat { expected } => write!(f, "not {expected} at {at:#x}"),
            TruncatedHeader => write!(f, "input ends at {at:#x}, inside the header"),
            Truncated { decoded, expected: Some(expected) } => {
                write!(f, "input ends at {at:#x} after {decoded} of {expected} bytes")
            }
            Truncated { decoded, expected: None } => {
                write!(f, "input ends at {at:#x}, inside a match, after {decoded} bytes")
            }
            LengthPastEnd { declared } => write!(
                f,
                "input ends at {at:#x}, but its header declares {declared} bytes: \
                 it is cut short, not compressed or already decoded"
            ),
            BadDistance { distance: 0, .. } => write!(f, "match at {at:#x} has distance 0"),
            BadDistance { distance, decoded } => write!(
                f,
                "match at {at:#x} starts before the output: \
                 distance {distance} after {decoded} bytes"
            ),
            Overrun { expected } => {
                write!(f, "data at {at:#x} goes past the declared size of {expected} bytes")
            }
            Underrun { decoded, expected } => {
                write!(f, "stream ends at {at:#x} after {decoded} of {expected} bytes")
            }
            UnknownMethod { method } => write!(f, "unknown method {method} at {at:#x}"),
            Checksum => write!(f, "zlib checksum does not match at {at:#x}"),
            OutOfBounds { what, end } => {
                write!(f, "no room for {what} at {at:#x}: the data ends at {end:#x}")
            }
            Malformed { problem } => write!(f, "{problem} at {at:#x}"),
            TooLarge { what, limit, unit } => {
                write!(f, "{what} is over the limit of {limit} {unit}")?;
                match unit {
                    "bytes" if limit > 0 && limit % (1 << 20) == 0 => {
                        write!(f, " ({} MiB)", limit >> 20)
                    }
                    "pixels" if limit.is_power_of_two() => write!(f, " (2^{})", limit.ilog2()),
                    _ => Ok(()),
                }
            }
            Unrepresentable { byte } => write!(
                f,
                "byte {byte:#04x} at {at:#x} does not fit the token-stream variant, \
                 which holds 0x00 to 0x7f"
            ),
            Refused { ref reason } => f.write_str(reason),
            NoDictionary { id } => write!(f, "zstd dictionary {id} is missing: {GIVE_DICTIONARY}"),
            OutOfMemory => write!(f, "out of memory"),
            NoTexture => write!(f, "no texture to draw"),
            NoSuchPalette { index, count } => {
                write!(f, "no palette {index}: the file has {count}, counted from 0")
            }
            NoSuchRegion { width: 0, height: 0 } => write!(f, "no map to take a region from"),
            NoSuchRegion { width, height } => {
                write!(f, "the region is not inside the map's {width} x {height} cells")
            }
        }
    }
}

impl std::error::Error for Error {}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error.kind {
            ErrorKind::TruncatedHeader
            | ErrorKind::Truncated { .. }
            | ErrorKind::LengthPastEnd { .. } => io::ErrorKind::UnexpectedEof,
            ErrorKind::OutOfMemory => io::ErrorKind::OutOfMemory,
            _ => io::ErrorKind::InvalidData,
        };
        io::Error::new(kind, error)
    }
}
