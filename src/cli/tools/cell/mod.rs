//! The tools for the files of DOKAPON! Sword of Fury.

mod cellexport;
mod cellinfo;
mod cellpack;
mod cellrender;
mod reading;

pub use self::cellexport::CELLEXPORT;
pub use self::cellinfo::CELLINFO;
pub use self::cellpack::CELLPACK;
pub use self::cellrender::CELLRENDER;
