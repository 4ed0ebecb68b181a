//! The file system table (FST) that U8 archives and GameCube discs share: nodes in depth-first
//! order, each directory giving the index at which it ends, and then their names.

mod read;
mod write;

/// What the two formats' tables differ in.
#[derive(Clone, Copy)]
pub(super) struct Fst {
    /// Whether the names start with the root's, which is empty.
    pub has_root_name: bool,
    /// The highest kind of node that is taken for a directory.
    pub last_directory_kind: u64,
}

pub(super) mod node {
    use crate::view::Field;

    pub const SIZE: u64 = 12;
    pub const KIND: Field = Field::u32(0).bits(24..32);
    pub const NAME_START: Field = Field::u32(0).bits(0..24);

    /// The kind of node that has the next two fields.
    pub const FILE: u64 = 0;
    pub const DATA_START: Field = Field::u32(4);
    pub const DATA_SIZE: Field = Field::u32(8);

    /// The kind of node that has the next two fields.
    pub const DIRECTORY: u64 = 1;
    pub const PARENT: Field = Field::u32(4);
    /// The index of the first node that is not inside it. The root's is the number of nodes.
    pub const END: Field = Field::u32(8);
}
