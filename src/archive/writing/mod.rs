//! What the writers share.
//!
//! A [`Draft`] matches the new contents with the original's entries. If none was added or removed,
//! a writer copies the original's tables and patches them, and otherwise it makes new ones. Either
//! way [`place()`] lays the data out afresh. The result is a [`Plan`], which says what goes at
//! which offset, and holds no member's data. A ROM or a disc has rules of its own, and makes its
//! plan itself.

mod draft;
mod head;
mod image;
mod input;
mod nodes;
mod place;
pub(super) mod plan;
mod slots;
mod verify;

pub(super) use draft::{Draft, File, Index, of_member};
pub(super) use head::{FileEntry, Head};
pub use input::BuildOptions;
pub(crate) use input::{Item, NewData, Template};
pub(super) use nodes::{Node, Nodes, Order, Shape};
pub(super) use place::{MemberHeader, Placed, Rules, lowest_bit, place};
pub(crate) use plan::Plan;
pub(crate) use verify::check_rebuilds;
