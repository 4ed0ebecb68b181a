//! Whether a file that the user did not name is the decoder's. For a stream without a magic that
//! takes decoding it, so the output is kept where it can be.

use super::{Decode, Summary};
use crate::cli::io::failure::Failure;
use crate::cli::io::input::Input;
use crate::format::Evidence;
use crate::stream;

/// A larger file without a magic is not tried in memory first, if its output can be taken back.
const MAX_TRIED: usize = 16 << 10;
/// How much output is kept from recognising a file. A larger one is decoded a second time.
const MAX_KEPT: usize = 16 << 20;

pub enum Seen {
    /// Of another kind.
    Other,
    /// Of this format, and still to be decoded.
    Ours,
    /// Starts like this format. Whether it ends so will be seen as it is written.
    Likely,
    /// Of this format, as decoding it has shown, with the output if that is wanted.
    Decoded(Summary, Vec<u8>),
}

impl Decode<'_> {
    /// Looks at no more of a pipe than it has to.
    pub(super) fn examine_input(&self, input: &mut Input) -> Result<Seen, Failure> {
        let header_end = self.offset.unwrap_or(0).saturating_add(super::HEADER_SIZE);
        let start = self.at_offset(input.peek(header_end)?);
        let is_start_enough = self.decoding.evidence(start) == Evidence::Certain
            || !self.decoding.format().may_lack_magic;
        Ok(self.examine(if is_start_enough { input.peek(0)? } else { input.all()? }))
    }

    pub(super) fn examine(&self, file: &[u8]) -> Seen {
        let bytes = self.at_offset(file);
        // Inside a larger file, anything may follow.
        let is_inside = self.offset.is_some() && self.decoding.format().may_lack_magic;
        match self.decoding.evidence(bytes) {
            Evidence::Certain => return Seen::Ours,
            Evidence::None if !is_inside => return Seen::Other,
            Evidence::None | Evidence::Possible => {}
        }
        if self.can_retract && bytes.len() > MAX_TRIED && !is_inside && self.starts_well(bytes) {
            return Seen::Likely;
        }
        let Some((summary, kept)) = self.try_in_memory(bytes) else { return Seen::Other };
        if !is_inside && !self.accepts(bytes, &summary) {
            return Seen::Other;
        }
        kept.map_or(Seen::Ours, |kept| Seen::Decoded(summary, kept))
    }

    /// Whether `file` is no more than the stream that was read from it.
    pub(super) fn accepts(&self, file: &[u8], Summary { found, .. }: &Summary) -> bool {
        self.decoding.accepts(file, found.header, found.size)
    }

    fn at_offset<'b>(&self, bytes: &'b [u8]) -> &'b [u8] {
        &bytes[self.offset.unwrap_or(0).min(bytes.len() as u64) as usize..]
    }

    fn starts_well(&self, bytes: &[u8]) -> bool {
        stream::first_bytes(self.decoding.open(bytes, None)).len() >= stream::PREFIX_SIZE
    }

    /// `None` if `bytes` do not decode. The output comes too, unless it is too large to keep.
    fn try_in_memory(&self, bytes: &[u8]) -> Option<(Summary, Option<Vec<u8>>)> {
        let mut output = Some(Vec::new());
        let keep = |chunk: &[u8], _| {
            if self.writes_output()
                && let Some(kept) = &mut output
            {
                if kept.len() + chunk.len() <= MAX_KEPT && kept.try_reserve(chunk.len()).is_ok() {
                    kept.extend_from_slice(chunk);
                } else {
                    output = None;
                }
            }
            Ok(())
        };
        let mut stream = self.decoding.open(bytes, None).ok()?;
        let summary = self.read(&mut stream, keep).ok()?;
        Some((summary, output))
    }
}
