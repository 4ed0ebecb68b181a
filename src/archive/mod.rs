//! The archives found inside those streams: U8, SARC, RARC, XPCK, ARC0, LGP and NARC.
//!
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

mod arc0;
mod build;
mod layouts;
mod lgp;
mod listing;
mod names;
mod narc;
mod rarc;
mod sarc;
mod types;
mod u8_archive;
mod writing;
mod xpck;

pub use build::{Built, Contents, build, rebuild};
pub use layouts::parse;
pub(crate) use layouts::{check_rebuilds, plan, verify, wrong_format};
pub(crate) use names::{normalised, parents};
pub(crate) use types::Signature;
pub use types::{Archive, Format, Member};
pub use writing::BuildOptions;
pub(crate) use writing::{Basis, Content, Item};
