//! What an encoder has to know of an old stream, to keep the parts of it that an edit left alone.
//!
//! All of it is learned while that stream is decoded: the [`Span`]s that its content shares with
//! the new, and [`Checkpoints`] from which its tokens can be read. The LZ engine does the splicing.

mod anchors;
mod checkpoints;
mod spans;

use std::ops::Range;

pub(crate) use checkpoints::{Checkpoint, Checkpoints};
pub(crate) use spans::{LOOK_BACK, Span, SpanFinder};

/// An old stream, compared with the input that replaces its content.
pub(crate) struct Reusable<'a> {
    /// The stream, with its header.
    pub stream: &'a [u8],
    pub decoded_size: usize,
    pub checkpoints: Checkpoints,
    pub spans: Vec<Span>,
}

impl Reusable<'_> {
    /// Where the old content had this `range` of the new one, if that is known.
    pub fn origin_of(&self, range: &Range<usize>) -> Option<usize> {
        let holds_it =
            |span: &&Span| span.new <= range.start && range.end <= span.new + span.length;
        self.spans.iter().find(holds_it).map(|span| span.old + (range.start - span.new))
    }
}
