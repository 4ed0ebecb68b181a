//! The archives found inside those streams, DS ROMs and GameCube discs. [`Format`] lists them.
//!
//! [`parse`], [`build()`] and [`rebuild`] work on uncompressed archives, and [`open()`] on any.
//! Only an archive's tables are read, so listing a mapped file costs nothing for its members.
//!
//! ```
//! use gamelz::archive::{self, Format};
//!
//! let mut contents = archive::Contents::default();
//! contents.files.push(("laps/count.txt".into(), b"3"));
//! let old = archive::build(Format::U8, &contents, &Default::default())?.bytes;
//!
//! let listed = archive::parse(&old)?;
//! assert_eq!(listed.members[0].name, "laps/count.txt");
//!
//! // With nothing edited, an archive comes back byte for byte.
//! let mut contents = archive::Contents::from(&listed);
//! assert_eq!(archive::rebuild(&old, &contents)?.bytes, old);
//!
//! contents.files[0].1 = b"99";
//! let new = archive::rebuild(&old, &contents)?.bytes;
//! assert_eq!(archive::parse(&new)?.members[0].data, b"99");
//! # Ok::<(), gamelz::Error>(())
//! ```

// The formats. Each has a row in `table`.
mod arc0;
mod gcm;
mod lgp;
mod narc;
mod nds;
mod rarc;
mod sarc;
mod u8_archive;
mod xpck;

mod build;
mod dictionaries;
mod extract;
mod fst;
mod layers;
mod layout;
mod level5;
mod listing;
mod names;
mod nitro;
mod open;
mod replaced;
mod table;
mod types;
mod writing;

pub use build::{Built, Contents, build, rebuild};
pub use dictionaries::dictionaries;
pub(crate) use dictionaries::{DictionarySearch, check_editable};
pub(crate) use extract::Extraction;
pub(crate) use layers::{Layers, Trust};
pub(crate) use layout::{Layout, Signature, aligned_members, load_alignment};
pub use listing::parse;
pub(crate) use names::{normalised, parents};
pub use open::{OpenOptions, Opened, is_archive, open, open_with};
pub(crate) use open::{is_archive_with, open_within};
pub(crate) use replaced::Mismatch;
pub use table::Format;
pub use types::{Archive, Member};
pub use writing::BuildOptions;
pub(crate) use writing::{Item, NewData, Plan, Template, check_rebuilds};
