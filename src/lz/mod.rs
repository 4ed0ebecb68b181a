//! The engine under every LZ format. One describes its tokens as a [`Dialect`] and gets the rest.
//!
//! Decoding: [`Tokens`] is a careful loop that hands over to [`fast`], which feeds the [`kernel`].
//!
//! Encoding: a [parser](encode) asks a match finder and passes tokens to a [`Writer`].

mod areas;
mod dialect;
mod encode;
mod fast;
mod gather;
mod kernel;
mod tokens;

pub(crate) use areas::Areas;
pub(crate) use dialect::{Dialect, Layout, Lz10, Match};
pub(crate) use encode::{Parser, Source, Writer, parse};
pub(crate) use kernel::accelerated;
#[cfg(test)]
pub(crate) use kernel::{PORTABLE_ONLY, Vectors};
pub(crate) use tokens::Tokens;
