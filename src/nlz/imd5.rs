//! The length and MD5 that an `IMD5` prefix gives of all that follows it, padding included.

use md5::{Digest, Md5};

use super::header::IMD5_SIZE;
use crate::error::{Error, Result};
use crate::stream::{Codec, Input, Status, Window};

/// Fills in the blank prefix that `stream` starts with.
pub(super) fn seal(stream: &mut [u8]) -> Result<()> {
    let (prefix, rest) = stream.split_at_mut(IMD5_SIZE);
    Error::check_limit("the encoded stream", rest.len() as u64, u32::MAX.into(), "bytes")?;
    prefix[4..8].copy_from_slice(&(rest.len() as u32).to_be_bytes());
    prefix[16..].copy_from_slice(&Md5::digest(rest));
    Ok(())
}

/// A codec whose input is hashed as it goes.
pub(super) struct Checked {
    inner: Box<dyn Codec>,
    is_decoded: bool,
    /// Stored data that had to be read to see that it is not compressed.
    early: Vec<u8>,
    hasher: Md5,
    expected: Vec<u8>,
    /// Where the hashed bytes end.
    end: u64,
}

impl Checked {
    /// `start` is what has been read, of which `header_size` bytes are the header.
    pub fn new(inner: Box<dyn Codec>, start: &[u8], header_size: usize) -> Self {
        let length = u32::from_be_bytes(start.as_chunks().0[1]);
        Self {
            inner,
            is_decoded: false,
            early: start[header_size..].into(),
            hasher: Md5::new_with_prefix(&start[IMD5_SIZE..]),
            expected: start[16..IMD5_SIZE].into(),
            end: IMD5_SIZE as u64 + u64::from(length),
        }
    }

    fn finish(&mut self, out: &mut Window) {
        if self.hasher.finalize_reset()[..] != self.expected {
            out.warnings.push("the MD5 in the IMD5 prefix does not match the data".into());
        }
    }
}

impl Codec for Checked {
    fn decode(&mut self, input: &mut Input<'_>, out: &mut Window) -> Result<Status> {
        out.bytes.append(&mut self.early);
        let at_hand = input.rest;
        let status = if self.is_decoded { Status::Done } else { self.inner.decode(input, out)? };
        self.is_decoded = status == Status::Done;
        // Only padding is taken after the stream, so that a wrong length hides nothing.
        let padded =
            self.is_decoded && self.end.checked_sub(input.offset()).is_some_and(|rest| rest < 32);
        if padded {
            input.take(self.end - input.offset());
        }
        self.hasher.update(&at_hand[..at_hand.len() - input.rest.len()]);
        if padded && input.offset() < self.end {
            return Ok(Status::NeedsInput);
        }
        if self.is_decoded {
            self.finish(out);
        }
        Ok(status)
    }

    fn end_of_input(&mut self, offset: u64, out: &mut Window) -> Result<()> {
        if !self.is_decoded {
            return self.inner.end_of_input(offset, out);
        }
        self.finish(out);
        Ok(())
    }
}
