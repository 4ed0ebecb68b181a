//! How `unarc` and `mkarc` open an archive.

use crate::archive::{self, OpenOptions, Opened};
use crate::budget::ExpansionBudget;
use crate::cli::io::failure::Failure;
use crate::cli::io::hints;

/// Opens the archive in `bytes`, or says what they hold instead.
pub fn open<'a>(bytes: &'a [u8], budget: &ExpansionBudget) -> Result<Opened<'a>, Failure> {
    let options = OpenOptions { max_size: Some(budget.limit()) };
    archive::open_with(bytes, &options).map_err(|error| {
        let hint = if error.is_wrong_format() { hints::with_content(bytes) } else { None };
        Failure::from(budget.cause_of(error)).with_hint(hint)
    })
}
