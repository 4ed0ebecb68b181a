//! How all four tools take their input.

use crate::cell::{self, File};
use crate::cli::io::failure::Failure;
use crate::cli::io::hints::looks_like;
use crate::cli::io::input::Input;
use crate::cli::run::Pass;
use crate::{Error, scan};

/// Runs `parse` on a whole input, or says what that is instead.
pub(super) fn read<'a, T>(
    input: &'a mut Input,
    parse: impl FnOnce(&'a [u8]) -> Result<T, Error>,
) -> Result<T, Failure> {
    let bytes = input.all_up_to(cell::MAX_FILE_SIZE)?;
    parse(bytes).map_err(|error| {
        let hint = if error.is_wrong_format() { looks_like(scan::identify(bytes)) } else { None };
        Failure::from(error).with_hint(hint)
    })
}

/// The file that a walk has `seen`, or else the input, parsed.
pub(super) fn parsed(input: &mut Input, seen: Option<Option<File>>) -> Result<File, Failure> {
    match seen {
        Some(Some(file)) => Ok(file),
        _ => read(input, cell::parse),
    }
}

/// For a walk: the file if it is `wanted`, or `None` if it is damaged, so that it is reported.
pub(super) fn recognise(
    bytes: &[u8],
    wanted: impl FnOnce(&File) -> bool,
    otherwise: &'static str,
) -> Result<Option<File>, Pass> {
    Pass::unless(cell::is_file(bytes))?;
    match cell::parse(bytes) {
        Ok(file) if !wanted(&file) => Err(Pass::Had(otherwise)),
        parsed => Ok(parsed.ok()),
    }
}
