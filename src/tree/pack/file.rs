//! Packs a file of the tree in the streams that its original had.

use super::{Goal, OriginalFile, Outcome, Packer, Unwrapped};
use crate::archive::Format;
use crate::files::{Bytes, Data};
use crate::problem::{At, Problem};
use crate::tree::folder::Members;
use crate::tree::report::{ChangeKind, Report};
use crate::tree::sizes::Sizes;
use crate::tree::warnings;

impl Packer<'_> {
    pub(super) fn pack_file(
        &self,
        original: OriginalFile<'_>,
        report: &mut Report,
    ) -> Result<Outcome, Problem> {
        let OriginalFile { name, bytes: old, depth } = original;
        let path = self.root.join(name);
        let (new, _) = Bytes::read(&path).at(&path)?;
        if *new == *old {
            return Ok(Outcome::Unchanged);
        }
        if self.members == Members::AsStored {
            return self.take_as_it_is(name, Some(Sizes::unopened(old.len() as u64)));
        }
        let layers = self.context.open_original(old, depth).at(&path)?;
        if layers.holds(&new) {
            return Ok(Outcome::Unchanged);
        }
        report.change(name, ChangeKind::Modified, depth > 0);
        if matches!(self.goal, Goal::List) {
            return Ok(Outcome::Listed);
        }
        // Nothing says what a plain file's replacement should be like, so it is not looked into.
        if layers.stream_count() == 0 && Format::of(old).is_none() {
            return self.take_as_it_is(name, Some(Sizes::of(&layers)));
        }

        let edited = self.context.open_edited(&new).at(&path)?;
        let missing = layers.streams_missing_from(&edited).at(&path)?;
        let threads = self.context.shared.run.threads;
        report.warn_each(&path, warnings::of_replacement(&layers, &edited, missing, threads));
        let content = Unwrapped::file(Data::File(path), Sizes::of(&edited));
        // Encoding needs the memory.
        drop(edited);
        self.wrap(name, content, &layers, missing, report).map(Outcome::Packed)
    }
}

impl Unwrapped {
    /// Content that is no archive made here.
    pub(super) fn file(data: Data, sizes: Sizes) -> Self {
        Self { data, sizes, alignment: 1, inner_sizes: Vec::new() }
    }
}
