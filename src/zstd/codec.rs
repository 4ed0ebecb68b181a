//! Decodes a frame's blocks a step at a time.

use zstd::zstd_safe::zstd_sys::ZSTD_ErrorCode::{
    ZSTD_error_checksum_wrong, ZSTD_error_memory_allocation,
};
use zstd::zstd_safe::{DCtx, ErrorCode, InBuffer, OutBuffer, is_error_kind};

use super::Dictionary;
use crate::error::{Error, ErrorKind, Result};
use crate::stream::{Codec, Input, Status, Window};

/// Output decoded at a time, which has to be zeroed first. It is the size of a block.
const STEP: usize = 128 << 10;

pub(super) struct Blocks {
    context: DCtx<'static>,
    /// Until libzstd has seen it. That allocates the window, so it waits for the size limit's check.
    header: Option<Vec<u8>>,
}

impl Blocks {
    pub fn after(header: Vec<u8>, dictionary: Option<&Dictionary>) -> Result<Self> {
        let mut context = DCtx::try_create().ok_or(ErrorKind::OutOfMemory.at(0))?;
        if let Some(dictionary) = dictionary {
            // A context can only borrow a prepared dictionary, and a stream may outlive that.
            context.load_dictionary(dictionary.bytes()).map_err(|code| failure(code, 0))?;
        }
        Ok(Self { context, header: Some(header) })
    }

    /// Decodes up to `room` bytes, and returns whether the frame has ended.
    fn step(&mut self, input: &mut Input<'_>, out: &mut Vec<u8>, room: usize) -> Result<bool> {
        let start = out.len();
        out.resize(start + room, 0);
        let mut source = InBuffer::around(input.rest);
        let mut target = OutBuffer::around(&mut out[start..]);
        let result = self.context.decompress_stream(&mut target, &mut source);
        let made = target.pos();
        out.truncate(start + made);
        let still_wanted = result.map_err(|code| failure(code, input.offset()))?;
        input.take(source.pos() as u64);
        Ok(still_wanted == 0)
    }
}

impl Codec for Blocks {
    fn decode(&mut self, input: &mut Input<'_>, out: &mut Window) -> Result<Status> {
        if let Some(header) = self.header.take() {
            self.step(&mut Input::new(&header, 0), &mut out.bytes, 0)?;
        }
        // A last block or a checksum may still follow the declared size.
        while out.room() > 0 || out.missing() == 0 {
            let before = (input.offset(), out.decoded());
            let room = out.room().min(STEP);
            if self.step(input, &mut out.bytes, room)? {
                if out.size.is_some() && out.missing() > 0 {
                    return Err(out.underrun().at(input.offset()));
                }
                return Ok(Status::Done);
            }
            let is_drained = out.decoded() - before.1 < room as u64 || room == 0;
            if is_drained && input.rest.is_empty() {
                return Ok(Status::NeedsInput);
            }
            if (input.offset(), out.decoded()) == before {
                return Err(out.overrun().at(input.offset()));
            }
        }
        Ok(Status::Full)
    }
}

/// libzstd gives no offset, so `offset` is where the failing step began.
fn failure(code: ErrorCode, offset: u64) -> Error {
    if is_error_kind(code, ZSTD_error_memory_allocation) {
        ErrorKind::OutOfMemory.at(offset)
    } else if is_error_kind(code, ZSTD_error_checksum_wrong) {
        Error::malformed("the zstd checksum does not match, in the part that starts", offset)
    } else {
        Error::malformed("damaged zstd data in the part that starts", offset)
    }
}
