//! What an encoder has to know of an old stream, to keep the parts of it that an edit left alone.
//!
//! All of it is learned while that stream is decoded: the [`Span`]s that its content shares with
//! the new, and [`Checkpoints`] from which its tokens can be read. The LZ engine does the splicing.

mod anchors;
mod checkpoints;
mod spans;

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
