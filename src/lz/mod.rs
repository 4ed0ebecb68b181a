//! The engine under every LZ format. One describes its tokens as a [`Spec`] and gets the rest.
//!
//! Decoding: [`Tokens`] is a careful loop that hands over to [`fast`], which feeds the [`kernel`].
//! A [`short`] stream is decoded in one call, by reading its [`groups`].
//!
//! Encoding: a [parser](encode) asks a match finder and passes [`Piece`]s of tokens to a
//! [`Writer`]. After an edit, most of an old stream's groups are kept instead.

mod areas;
mod dialect;
mod encode;
mod fast;
mod gather;
mod groups;
mod kernel;
mod short;
mod tokens;
mod walk;

pub(crate) use areas::Areas;
pub(crate) use dialect::{Dialect, Field, Layout, Long, Lz10, Match, Spec};
pub(crate) use encode::{Parser, Piece, Source, Writer, Written, parse, parse_as_wii_u};
#[cfg(test)]
pub(crate) use kernel::{PORTABLE_ONLY, Vectors};
pub(crate) use kernel::{accelerated, padded};
pub(crate) use short::{decode_short, decode_short_unsized};
pub(crate) use tokens::Tokens;
pub(crate) use walk::Walk;
