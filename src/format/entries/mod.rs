//! An entry for each format: all that the layers above know of it.

pub mod lxp;
pub mod lz77;
pub mod lzss;
pub mod nlz;
pub mod yaz0;
#[cfg(feature = "zstd")]
pub mod zstd;
