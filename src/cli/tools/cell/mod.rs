//! The tools for the files of DOKAPON! Sword of Fury.

mod cellinfo;
mod cellrender;

pub use self::cellinfo::CELLINFO;
pub use self::cellrender::CELLRENDER;
