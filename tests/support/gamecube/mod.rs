//! GameCube discs of our own, with nothing of Nintendo's in them. They do not boot.

pub mod disc;
pub mod fields;
