//! Recognising a file of unknown format and decoding it, which are one step.

use super::detect::decodings;
use super::reading::{Decoding, Evidence, Format};
use super::table::Header;
use super::writing::{EncodeSettings, Encoding, OriginalStream};
use crate::error::{Error, Result};
use crate::level::EncodeContext;
use crate::problem::{Closed, Opening};

/// A compressed file, decoded.
pub(crate) struct OpenedStream {
    decoding: &'static dyn Decoding,
    header: Header,
    /// The size of its stream.
    pub size: usize,
    /// Whether only padding follows that.
    pub is_whole: bool,
    pub decoded: Vec<u8>,
    pub warnings: Vec<String>,
}

impl OpenedStream {
    /// Fails only for want of memory, or because `file` decodes to more than `max_size` bytes.
    pub fn open(file: &[u8], max_size: u64) -> Result<Opening<Self>> {
        // What a magic vouches for, in case no decoding accounts for the whole file.
        let mut fallback = None;
        for (decoding, evidence) in decodings(file) {
            let opening = match Self::decode(file, decoding, max_size) {
                Ok(stream) if stream.is_whole => return Ok(Opening::Opened(stream)),
                Ok(stream) => Opening::Opened(stream),
                Err(error) if error.is_out_of_memory() => return Err(error),
                // Any bytes can claim a huge size, so the header's word is not enough.
                Err(error) if error.is_over(max_size) && decoding.exceeds(file, max_size) => {
                    return Err(error);
                }
                Err(error) => Opening::Closed(Closed::Damaged(error)),
            };
            if evidence == Evidence::Certain {
                fallback.get_or_insert(opening);
            }
        }
        Ok(fallback.unwrap_or(Opening::Plain))
    }

    fn decode(file: &[u8], decoding: &'static dyn Decoding, max_size: u64) -> Result<Self> {
        let mut stream = decoding.open(file, Some(max_size)).map_err(Error::from_slice_reader)?;
        let decoded = stream.decode_rest()?;
        let header = *stream.header();
        Ok(Self {
            decoding,
            header,
            size: stream.consumed() as usize,
            is_whole: decoding.accepts(file, header, stream.consumed()),
            decoded,
            warnings: stream.warnings().into(),
        })
    }

    pub fn format(&self) -> &'static Format {
        self.decoding.format()
    }

    /// How to encode like `file`, the one that was opened.
    pub fn settings(
        &self,
        file: &[u8],
        context: EncodeContext<'_>,
    ) -> Box<EncodeSettings<dyn Encoding>> {
        let original = OriginalStream {
            file,
            decoding: self.decoding,
            header: self.header,
            size: Some(self.size),
        };
        self.format().settings(Some(&original), context)
    }
}
