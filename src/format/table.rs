//! The one list of compression formats.

use super::entries::{lxp, lz77, lzss, nlz, yaz0};
use super::reading::Format;
use super::writing::{EncodeSettings, Encoding, FromOriginal, Model};
use crate::level::EncodeContext;

/// Gives a format's recipe: like a model, or else its default.
type Writer = fn(Option<&Model<'_>>, EncodeContext<'_>) -> Box<EncodeSettings<dyn Encoding>>;

/// Where two could claim a file without a magic, the earlier has it.
const TABLE: [(&Format, Writer); 5] = [
    (&yaz0::FORMAT, recipe::<crate::yaz0::EncodeOptions>),
    (&lz77::FORMAT, recipe::<crate::lz77::EncodeOptions>),
    (&lzss::FORMAT, recipe::<crate::lzss::EncodeOptions>),
    (&lxp::FORMAT, recipe::<crate::lxp::EncodeOptions>),
    (&nlz::FORMAT, recipe::<crate::nlz::EncodeOptions>),
];

/// Every format.
pub fn all() -> &'static [&'static Format] {
    // The first column alone, so that a program which only decodes carries no encoder.
    static FORMATS: [&Format; TABLE.len()] = {
        let (mut formats, mut index) = ([TABLE[0].0; TABLE.len()], 0);
        while index < TABLE.len() {
            formats[index] = TABLE[index].0;
            index += 1;
        }
        formats
    };
    &FORMATS
}

/// The row of the format with this name, which has to be one of them.
pub(crate) fn named(name: &str) -> &'static Format {
    all()[row(name)]
}

fn row(name: &str) -> usize {
    all().iter().position(|format| format.name == name).expect("every format is in the table")
}

impl Format {
    /// How to encode in this format: like `model`, or else as its `encode` does.
    pub(crate) fn recipe(
        &self,
        model: Option<&Model<'_>>,
        context: EncodeContext<'_>,
    ) -> Box<EncodeSettings<dyn Encoding>> {
        TABLE[row(self.name)].1(model, context)
    }
}

fn recipe<E: FromOriginal>(
    model: Option<&Model<'_>>,
    context: EncodeContext<'_>,
) -> Box<EncodeSettings<dyn Encoding>> {
    Box::new(
        model.map_or_else(EncodeSettings::<E>::default, |model| {
            EncodeSettings::like(model, context)
        }),
    )
}
