//! Refuses a named file that plainly is something else, and explains a failure.

use super::Decode;
use crate::cli::io::failure::Failure;
use crate::cli::io::hints::looks_like;
use crate::format::{self, Evidence, Start};
use crate::problem::Cause;
use crate::stream::Trailer;
use crate::{Error, ErrorKind, scan};

impl Decode<'_> {
    /// Whether more of a pipe that starts so has to be seen before it is refused or decoded.
    pub(super) fn needs_more_input(&self, start: &[u8]) -> bool {
        let may_be_other = || {
            self.decoding.format().may_lack_magic
                && scan::identify_by_magic(start).is_some()
                && self.decoding.evidence(start) != Evidence::Certain
        };
        self.decoding.needs_more_input(start) || may_be_other()
    }

    /// Without a magic, a wrong file would be written out as garbage, and might not even fail.
    pub(super) fn refuse_early(&self, start: Start<'_>) -> Result<(), Error> {
        // Whoever gives an offset knows that a stream is there.
        let checks_format = self.offset.is_none();
        if checks_format && start.is_whole && self.is_other_kind(start.bytes) {
            return Err(ErrorKind::WrongFormat { expected: self.decoding.format().title }.at(0));
        }
        match self.decoding.refusal(start) {
            Some(error) if checks_format || !error.is_wrong_format() => Err(error),
            _ => Ok(()),
        }
    }

    fn is_other_kind(&self, file: &[u8]) -> bool {
        let format = self.decoding.format();
        if !format.may_lack_magic || file.is_empty() {
            return false;
        }
        let has_other_magic =
            scan::identify_by_magic(file).is_some_and(|other| other.tool != Some(format.decoder));
        let is_in_other_format = || {
            format::all().iter().any(|other| !other.is(format) && other.usual().recognises(file))
        };
        // A stream can be another kind's too by chance, so that alone does not decide.
        let decodes_to_its_end = || {
            let found = self.decoding.measure(file);
            found.is_some_and(|found| Trailer::of(&file[found.size as usize..]).is_blank())
        };
        (has_other_magic || is_in_other_format())
            && !self.decoding.recognises(file)
            && !decodes_to_its_end()
    }

    /// Has a fault in the data give its offset in the whole input, and a hint.
    pub(super) fn explain(&self, failure: Failure, start: Start<'_>) -> Failure {
        let Failure::Cause(Cause::Data(error)) = failure else { return failure };
        let error = error.shifted(self.offset.unwrap_or(0));
        let hint = self.hint(&error, start);
        Failure::from(error).with_hint(hint)
    }

    /// What the input is instead, or else the format's own advice.
    fn hint(&self, error: &Error, start: Start<'_>) -> Option<String> {
        let identity = match start {
            Start { bytes, is_whole: true } => Some(scan::identify(bytes)),
            Start { bytes: [], .. } => None,
            Start { bytes, .. } => scan::identify_by_magic(bytes),
        };
        let other_kind =
            identity.filter(|identity| identity.tool != Some(self.decoding.format().decoder));
        other_kind.and_then(looks_like).or_else(|| self.decoding.advice(Some(error), start))
    }
}
