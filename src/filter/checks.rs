//! What is checked of a file before its stream is decoded, and after.

use crate::error::{ErrorKind, Result};
use crate::format::{self, Decoding, Start};
use crate::scan;
use crate::stream::Trailer;

/// Without a magic, a wrong file would decode to garbage, and might not even fail.
///
/// Whoever gives an `offset` knows that a stream is there.
pub(crate) fn refuse_other_kind(
    decoding: &dyn Decoding,
    start: Start<'_>,
    offset: Option<u64>,
) -> Result<()> {
    let checks_format = offset.is_none();
    if checks_format && start.is_whole && is_other_kind(decoding, start.bytes) {
        return Err(ErrorKind::WrongFormat { expected: decoding.format().title }.at(0));
    }
    match decoding.refusal(start) {
        Some(error) if checks_format || !error.is_wrong_format() => Err(error),
        _ => Ok(()),
    }
}

fn is_other_kind(decoding: &dyn Decoding, file: &[u8]) -> bool {
    let format = decoding.format();
    if !format.may_lack_magic || file.is_empty() {
        return false;
    }
    let has_other_magic =
        scan::identify_by_magic(file).is_some_and(|other| other.tool != Some(format.decoder));
    let is_in_other_format =
        || format::all().iter().any(|other| !other.is(format) && other.usual().recognises(file));
    // A stream can be another kind's too by chance, so that alone does not decide.
    let decodes_to_its_end = || {
        let found = decoding.measure(file);
        found.is_some_and(|found| Trailer::of(&file[found.size as usize..]).is_blank())
    };
    (has_other_magic || is_in_other_format()) && !decoding.recognises(file) && !decodes_to_its_end()
}

/// The warning for a `trailer` that is more than padding, after a stream of `size` bytes.
pub(crate) fn trailer_warning(
    decoding: &dyn Decoding,
    start: Start<'_>,
    size: u64,
    trailer: &Trailer,
) -> Option<String> {
    if decoding.is_padding(trailer) {
        return None;
    }
    let advice = match decoding.advice(None, start) {
        Some(advice) => format!("; {advice}"),
        None => " (try lzscan)".into(),
    };
    Some(format!("{} more bytes follow the stream, from {size:#x}{advice}", trailer.size()))
}
