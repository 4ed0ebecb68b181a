//! Nintendo DS ROMs of our own, with nothing of Nintendo's in them.

mod assembler;
pub mod demo;
pub mod fields;
pub mod fuzz;
pub mod rom;
