//! What the writers share.
//!
//! A [`Draft`] matches the new contents with the original's entries. If none was added or removed,
//! a writer copies the original's tables and patches them, and otherwise it makes new ones. Either
//! way [`place()`] lays the data out afresh. The result is a [`Plan`], which holds no member's data.

mod draft;
mod nodes;
mod place;
mod plan;
mod table;

pub use draft::BuildOptions;
pub(crate) use draft::{Basis, Content, Item};
pub(super) use draft::{Draft, File};
pub(super) use nodes::{Node, Nodes};
pub(super) use place::{Placed, Rules, place};
pub(crate) use plan::Plan;
pub(super) use table::{Table, container_like};
