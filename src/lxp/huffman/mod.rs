//! Methods 2 and 3: a tree of at most 512 bytes, then codes for nibbles or for bytes.

mod decode;
mod encode;
mod layout;
mod strands;
mod table;
mod tree;

pub(super) use decode::Huffman;
pub(super) use encode::Code;
pub(super) use tree::starts_with_tree;
