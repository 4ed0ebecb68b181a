//! The engine under every format. A format describes its tokens as a [`Dialect`] and gets the rest.
//!
//! Decoding: [`Stream`] drives a [`Codec`]. The LZ codec is [`Tokens`], a careful loop that hands
//! over to [`fast`], which feeds the [`kernel`].
//!
//! Encoding: a [parser](encode) asks a match finder and passes tokens to a [`Writer`].

mod codec;
mod dialect;
mod encode;
mod fast;
mod gather;
mod header;
mod kernel;
mod stream;
mod tokens;

pub use encode::Level;
pub use stream::Stream;

pub(crate) use codec::{Codec, Input, Status, Window};
pub(crate) use dialect::{Dialect, Layout, Lz10, Match};
pub(crate) use encode::{Effort, Parser, Source, Writer, parse};
pub(crate) use header::{
    Hold, append_buffered, borrowed, copied, header_fields, is_at_end, put_header, read_header,
};
pub(crate) use kernel::accelerated;
#[cfg(test)]
pub(crate) use kernel::{PORTABLE_ONLY, Vectors};
pub(crate) use stream::{Engine, decode_whole, first_bytes};
pub(crate) use tokens::{Areas, Tokens};
