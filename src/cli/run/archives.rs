//! How `unarc` and `mkarc` open an archive.

use crate::archive::{self, Opened};
use crate::budget::ExpansionBudget;
use crate::cli::io::failure::Failure;
use crate::cli::io::hints;
use crate::zstd::FindDictionary;

/// Opens the archive in `bytes`, or says what they hold instead.
pub fn open<'a>(
    bytes: &'a [u8],
    budget: &ExpansionBudget,
    dictionaries: FindDictionary<'_>,
) -> Result<Opened<'a>, Failure> {
    archive::open_within(bytes, budget.limit(), dictionaries).map_err(|error| {
        let hint =
            if error.is_wrong_format() { hints::with_content(bytes, dictionaries) } else { None };
        Failure::from(budget.cause_of(error)).with_hint(hint)
    })
}
