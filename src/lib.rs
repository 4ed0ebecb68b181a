//! Decoders and encoders for the compression formats of video games, and readers and writers for
//! the files found inside them.
//!
//! [`lz77`], [`yaz0`], [`lzss`], [`lxp`], [`nlz`] and [`zstd`] each have the same calls:
//!
//! ```
//! use gamelz::{Level, yaz0};
//! use std::io::Read;
//!
//! let plain = b"a rose is a rose is a rose";
//! let packed = yaz0::encode(plain, Level::Best)?;
//! assert_eq!(yaz0::decode(&packed)?, plain);
//!
//! // The same, from any buffered reader and in bounded memory.
//! let mut decoder = yaz0::Decoder::new(&packed[..])?;
//! let mut streamed = Vec::new();
//! decoder.read_to_end(&mut streamed)?;
//! assert_eq!(streamed, plain);
//! assert_eq!(decoder.consumed(), packed.len() as u64);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`format`](mod@format) takes a file in any of them, [`archive`] and [`cell`] what is inside,
//! [`scan`] tells what a file is, and [`tree`] takes a whole game apart and puts it together again.
//! That updates a Wii U or Switch game's [`size_table`] too. [`filter`] decodes and encodes one file
//! with the checks and warnings of the tools.
//!
//! Bad input is an [`Error`], never a panic. To cap what untrusted input may decode to, set
//! `max_size` in a format's `DecodeOptions`, perhaps to the tools' own [`expansion_limit`].

// Some private calls are there for the tools alone. The default build still finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

pub mod archive;
pub mod cell;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod filter;
pub mod format;
pub mod lxp;
pub mod lz77;
pub mod lzss;
pub mod nlz;
pub mod scan;
pub mod size_table;
pub mod tree;
pub mod yaz0;
pub mod zstd;

mod budget;
#[cfg(test)]
#[path = "../tests/support/deadline.rs"]
mod deadline;
mod ds_code;
mod error;
mod files;
mod huffman;
mod level;
mod lz;
mod memory;
mod named;
mod parallel;
#[cfg(test)]
mod portable_tests;
mod problem;
mod reuse;
mod rle;
mod stream;
mod view;
mod words;

pub use budget::expansion_limit;
pub use error::{Error, ErrorKind};
pub use level::Level;
pub use stream::Stream;
