//! U8: nodes in depth-first order, each directory giving the index at which it ends.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

const NODE: u64 = 12;
