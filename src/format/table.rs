//! The one table of compression formats. All else that is known of a format is in its entry.

use super::entries;
use super::reading::Format;
use super::writing::{EncodeSettings, Encoding, OriginalStream};
use crate::level::EncodeContext;

/// Gives a format's settings: those of an original, or else its defaults.
type SettingsOf =
    fn(Option<&OriginalStream<'_>>, EncodeContext<'_>) -> Box<EncodeSettings<dyn Encoding>>;

/// A row is a variant of [`Header`], and the name of the format's module and entry.
macro_rules! table {
    ($($(#[$doc:meta])* $variant:ident => $name:ident,)*) => {
        /// Any format's header.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Header {
            $($(#[$doc])* $variant(crate::$name::Header),)*
        }

        impl Header {
            /// The name of the variant.
            pub const fn variant(&self) -> &'static str {
                match self {
                    $(Self::$variant(header) => header.variant.name(),)*
                }
            }

            pub(crate) const fn entry(&self) -> &'static Format {
                match self {
                    $(Self::$variant(_) => &entries::$name::FORMAT,)*
                }
            }
        }

        static FORMATS: &[&Format] = &[$(&entries::$name::FORMAT),*];
        /// Apart from the entries, so that a program which only decodes carries no encoder.
        static SETTINGS: &[SettingsOf] = &[$(EncodeSettings::<crate::$name::EncodeOptions>::boxed),*];
    };
}

// Where two could claim a file without a magic, the earlier has it.
table! {
    /// Yaz0, Yaz1, Yay0 or MIO0.
    Yaz0 => yaz0,
    /// Sting's LZ77.
    Lz77 => lz77,
    /// Final Fantasy VII's LZSS.
    Lzss => lzss,
    /// A Level-5 container.
    Lxp => lxp,
    /// One of Nintendo's GBA, DS, Wii and 3DS streams.
    Nlz => nlz,
}

/// Every format.
pub fn all() -> &'static [&'static Format] {
    FORMATS
}

impl Header {
    /// The name of the format and of its module, such as `yaz0`.
    pub const fn format(&self) -> &'static str {
        self.entry().name
    }
}

impl Format {
    /// How to encode in this format: like `original`, or else as its `encode` does.
    pub(crate) fn settings(
        &self,
        original: Option<&OriginalStream<'_>>,
        context: EncodeContext<'_>,
    ) -> Box<EncodeSettings<dyn Encoding>> {
        let row = FORMATS.iter().position(|format| format.is(self));
        SETTINGS[row.expect("every format is in the table")](original, context)
    }
}
