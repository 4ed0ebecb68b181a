//! Looks for what else a named file may be, and explains a failure.

use super::Decode;
use crate::cli::io::failure::Failure;
use crate::cli::io::hints::looks_like;
use crate::format::{Evidence, Start};
use crate::problem::Cause;
use crate::{Error, scan};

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
