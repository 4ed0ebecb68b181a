//! The two sizes of a file, which games keep tables of.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Sizes {
    /// As it lies in the game or in its archive.
    pub stored: u64,
    /// Inside all of its streams.
    pub decoded: u64,
}

impl Sizes {
    /// For plain content.
    pub fn unopened(size: u64) -> Self {
        Self { stored: size, decoded: size }
    }
}
