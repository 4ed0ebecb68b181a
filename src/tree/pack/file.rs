//! Packs a file of the tree in the streams that its original had.

use std::cell::Cell;

use super::{Goal, OriginalFile, Outcome, Packer};
use crate::archive::{Format, Layers, Mismatch, Trust};
use crate::files::{Bytes, Data, has_content};
use crate::problem::{At, Cause, Closed, Problem};
use crate::tree::folder::Members;
use crate::tree::lookalike::{self, Edited};
use crate::tree::report::{ChangeKind, Report};
use crate::tree::warnings;
use crate::{format, scan};

impl Packer<'_> {
    pub(super) fn pack_file(
        &self,
        original: OriginalFile<'_>,
        report: &mut Report,
    ) -> Result<Outcome, Problem> {
        let OriginalFile { name, bytes: old, place } = original;
        let path = self.root.join(name);
        // Most files are unchanged. Mapping a large one would keep all of its pages in memory.
        if has_content(&path, old) {
            return Ok(Outcome::Unchanged);
        }
        let (new, _) = Bytes::read(&path).at(&path)?;
        let layers = self.open_as_unpacked(original, &new, report)?;
        if self.members == Members::AsStored {
            match self.context.mismatch(&layers, &new).at(&path)? {
                Some(lost @ Mismatch::Lost(_)) => {
                    report.warn(&path, format!("{lost}; {}", warnings::USE_LZREPACK));
                }
                other => report.warn_each(&path, other),
            }
            return Ok(self.take_as_it_is(name));
        }
        if layers.holds(&new) {
            return Ok(Outcome::Unchanged);
        }
        report.change(name, ChangeKind::Modified, place.is_member());
        match (self.goal, layers.code()) {
            (Goal::List, _) => Ok(Outcome::Listed),
            (_, Some(code)) => self.replace_code(original, code, &layers, &new, report),
            // Nothing says what a plain file's replacement should be like, so it is not looked into.
            _ if is_plain(&layers) => Ok(self.take_as_it_is(name)),
            _ => self.replace(original, &layers, &new, report),
        }
    }

    /// Opens the `original` as far as it was opened for the tree, which has `new` in its place.
    fn open_as_unpacked<'b>(
        &self,
        original: OriginalFile<'b>,
        new: &[u8],
        report: &mut Report,
    ) -> Result<Layers<'b>, Problem> {
        let OriginalFile { name, bytes, place } = original;
        let path = self.root.join(name);
        let layers = self.context.open_original(bytes, place).at(&path)?;
        if !layers.has_lookalike() || layers.holds(new) {
            return Ok(layers);
        }
        let misread = self.context.open_lookalike(bytes, place).at(&path)?;
        if misread.holds(new) {
            return Ok(misread);
        }
        if self.members == Members::AsStored {
            return Ok(layers);
        }
        let edited = lookalike::which_was_edited(&layers, &misread, new);
        report.warn_each(&path, edited.warning(&misread));
        Ok(if edited == Edited::Decoded { misread } else { layers })
    }

    /// Puts `new` in those of the `old` file's streams that it does not come with.
    fn replace(
        &self,
        original: OriginalFile<'_>,
        old: &Layers<'_>,
        new: &[u8],
        report: &mut Report,
    ) -> Result<Outcome, Problem> {
        let path = self.root.join(original.name);
        // What is as long as the old content is an edit of that, even if it could be a stream.
        let is_doubtful = Cell::new(false);
        let is_expected = |format: &format::Format| {
            let is_expected = new.len() != old.content().len() && old.has_stream_of(format);
            is_doubtful.set(is_doubtful.get() || is_expected);
            is_expected
        };
        let edited = self.context.open_edited(new, Trust::Expected(&is_expected)).at(&path)?;
        if is_doubtful.get() {
            report.warn(&path, "it may be packed already, or only look so; it is not packed again");
        }
        let missing = self.missing_streams(old, &edited).at(&path)?;
        let threads = self.context.shared.run.threads;
        report.warn_each(&path, warnings::of_replacement(old, &edited, missing, threads));
        report.warn_each(&path, edited.flaw());
        let content = Data::File(path).into();
        // Encoding needs the memory.
        drop(edited);
        self.wrap_like_original(original, content, old, missing.min(old.stream_count()), report)
    }

    /// How many of the `old` file's outer streams a `new` one lacks, closed ones too.
    fn missing_streams(&self, old: &Layers<'_>, new: &Layers<'_>) -> Result<usize, Cause> {
        let mut wanted: Vec<_> = old.format_names().collect();
        if old.closed().is_some() {
            // The tree had this content, which must not pass for the streams around it.
            wanted.extend(self.context.open_edited(old.content(), Trust::None)?.all_format_names());
        } else if let Some(reason) = new.closed()
            && !reason.lacks_dictionary()
            && new.stream_count() == 0
            && new.closed_format().is_some_and(|format| old.has_stream_of(format))
        {
            // Packing a damaged stream once more would hide the damage.
            return Err(reason.clone().into_error().into());
        }
        let present = new.all_format_names();
        let missing = (0..wanted.len()).find(|&missing| present.starts_with(&wanted[missing..]));
        let missing = missing.unwrap_or(wanted.len());
        match old.closed() {
            Some(Closed::Damaged(error)) if missing > old.stream_count() => {
                Err(Cause::OriginalDamaged(error.clone()))
            }
            Some(reason) if reason.lacks_dictionary() && missing > old.stream_count() => {
                Err(reason.clone().into_error().into())
            }
            _ => Ok(missing),
        }
    }
}

fn is_plain(file: &Layers<'_>) -> bool {
    file.stream_count() == 0
        && file.closed().is_none()
        && Format::of(file.content()).is_none()
        && scan::unsupported(file.content()).is_none()
}
