//! Flags, their parsing, and the help that is made from them.

pub mod args;
pub mod flags;
pub mod generate;
mod tool;

pub use tool::{FILTER, Tool};
