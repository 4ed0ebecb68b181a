//! The maps, sprites, models and textures of DOKAPON! Sword of Fury.
//!
//! ```
//! use gamelz::{Level, cell, lz77};
//!
//! // A bare texture of 2 x 1 palette indices.
//! let pixels = lz77::encode(&[0, 255], Level::Default)?;
//! let size = (pixels.len() as u32).to_le_bytes();
//! let bytes = [&[0x80, 0, 0, 0, 0, 0, 0, 0][..], &size, &[2, 0, 1, 0], &pixels].concat();
//!
//! let file = cell::parse(&bytes)?;
//! assert_eq!(file.kind, cell::Kind::Texture);
//!
//! let picture = cell::Picture::new(&file, &cell::RenderOptions::default())?;
//! let mut png = Vec::new();
//! picture.write_png(&mut png)?;
//! assert_eq!((picture.width(), picture.height()), (2, 1));
//! assert!(png.starts_with(b"\x89PNG"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod file;
mod parse;
mod render;
mod sections;
mod texture;

pub use file::{Cell, Compression, File, Header, Kind, Map, Palette, Part, Record, Rect, Section};
pub use parse::parse;
pub(crate) use parse::{MAX_FILE_SIZE, is_file, is_plain};
pub use render::{Picture, RenderOptions};
pub use texture::{Storage, Texture};
