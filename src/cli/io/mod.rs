//! Input, output files, messages and JSON.

pub mod console;
pub mod failure;
pub mod input;
pub mod interrupt;
pub mod json;
pub mod output;
pub mod system;
