//! Builders for Sting's files, and what the fuzzers check of them.
#![allow(unused_imports)]

mod bytes;
mod fuzz;
mod map;
mod model;
mod pictures;
mod sprite;
mod tiled;

pub use self::bytes::*;
pub use self::fuzz::{FUZZERS, seeds};
pub use self::map::*;
pub use self::model::*;
pub use self::pictures::*;
pub use self::sprite::*;
pub use self::tiled::*;
