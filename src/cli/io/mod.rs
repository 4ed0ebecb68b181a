//! Input, output files, messages and JSON.

mod bar;
pub mod console;
pub mod failure;
pub mod hints;
pub mod input;
pub mod interrupt;
pub mod json;
pub mod output;
pub mod relay;
pub mod system;
