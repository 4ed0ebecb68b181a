//! How all four tools take their input.

use crate::cell::{self, File};
use crate::cli::io::failure::Failure;
use crate::cli::io::input::Input;
use crate::cli::run::Pass;
use crate::{Error, scan};

/// Runs `parse` on a whole input, or says what that is instead.
pub(super) fn read<'a, T>(
    input: &'a mut Input,
    parse: impl FnOnce(&'a [u8]) -> Result<T, Error>,
) -> Result<T, Failure> {
    let bytes = input.whole(cell::MAX_FILE_SIZE)?;
    parse(bytes).map_err(|error| Failure::from(error).with_identity(|| scan::identify(bytes)))
}

/// For a walk: the file if it is `wanted`, or `None` if it is damaged, so that it is reported.
pub(super) fn recognise(
    bytes: &[u8],
    wanted: impl FnOnce(&File) -> bool,
    otherwise: &'static str,
) -> Result<Option<File>, Pass> {
    match cell::is_file(bytes).then(|| cell::parse(bytes)).ok_or(Pass::OtherKind)? {
        Ok(file) if !wanted(&file) => Err(Pass::Had(otherwise)),
        parsed => Ok(parsed.ok()),
    }
}
