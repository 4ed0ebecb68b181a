//! The one table of archive formats. All else that is known of a format is in its folder.

use std::io;

use super::layout::Layout;
use super::listing::Listing;
use super::writing::{Draft, Plan};
use crate::error::Result;

/// A row is a variant of [`Format`] and its folder, which has a `LAYOUT`, a `read` and a `write`.
macro_rules! table {
    ($($(#[$doc:meta])* $variant:ident => $folder:ident,)*) => {
        /// The layouts that are read and written.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $variant,)*
        }

        // Three calls rather than one struct, so that a program which only detects archives
        // carries no reader or writer.
        impl Format {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];
            pub(crate) const NAMES: &[&str] = &[$(super::$folder::LAYOUT.name),*];

            pub(crate) const fn layout(self) -> &'static Layout {
                match self {
                    $(Self::$variant => &super::$folder::LAYOUT,)*
                }
            }

            pub(super) fn read(self, listing: &mut Listing<'_>) -> Result<()> {
                match self {
                    $(Self::$variant => super::$folder::read(listing),)*
                }
            }

            pub(super) fn write(self, draft: Draft<'_>) -> io::Result<Plan<'_>> {
                match self {
                    $(Self::$variant => Ok(super::$folder::write(draft)?),)*
                }
            }
        }
    };
}

table! {
    /// Nintendo's, on the Wii.
    U8 => u8_archive,
    /// Nintendo's, on the 3DS, Wii U and Switch.
    Sarc => sarc,
    /// Nintendo's, on the GameCube and Wii.
    Rarc => rarc,
    /// Level-5's, for a few files.
    Xpck => xpck,
    /// Level-5's, for a whole game.
    Arc0 => arc0,
    /// Final Fantasy VII's, on the PC.
    Lgp => lgp,
    /// Nintendo's, on the DS.
    Narc => narc,
    // From here on, each needs an original.
    /// A whole Nintendo DS ROM. It can be rebuilt, but not built from nothing.
    Nds => nds,
    /// A whole GameCube disc. It too can only be rebuilt.
    Gcm => gcm,
}
