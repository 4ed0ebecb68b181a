//! What is this file, and which streams are inside it?
//!
//! ```
//! use gamelz::{Level, scan, yaz0};
//!
//! let stream = yaz0::encode(b"ghost data", Level::Default)?;
//! let rom = [&[0xFF; 100][..], &stream, &[0xFF; 100]].concat();
//!
//! let found = scan::streams(&rom);
//! assert_eq!((found[0].offset, found[0].decoded_size), (100, 10));
//! assert_eq!(found[0].header.format(), "yaz0");
//! assert_eq!(scan::identify(&stream).tool, Some("unyaz0"));
//! # Ok::<(), gamelz::Error>(())
//! ```

mod foreign;
mod hosts;
mod identify;
mod magics;
mod search;
mod structure;

#[doc(inline)]
pub use crate::format::{Found, Header};
pub(crate) use foreign::{hides_streams, unsupported};
pub(crate) use hosts::is_level5_file;
pub(crate) use identify::identify_by_magic;
pub use identify::{Identity, identify};
pub(crate) use search::streams_with_progress;
pub use search::{ScanOptions, streams, streams_with};
