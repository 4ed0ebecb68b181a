//! Tables whose indexes wrap, so that the match finder's loops need no bounds checks. Those, and
//! the registers that the lengths would take, cost a tenth of an encoder's time.

use std::ops::{Deref, DerefMut};

use crate::lz::kernel::{PREFIX, common_prefix};

/// Room for a read that starts at the last index.
const SLACK: usize = PREFIX;

/// `SIZE` items, of which all but the last [`SLACK`] have an index.
pub(super) struct Table<T, const SIZE: usize>(Box<[T; SIZE]>);

/// An item for each place in a block.
pub(super) type PerPlace<T> = Table<T, { (1 << 16) + SLACK }>;
/// A block's bytes, and as many as the longest match can cover after it.
pub(super) type Bytes = Table<u8, { (1 << 17) + SLACK }>;

impl<T: Copy + Default, const SIZE: usize> Default for Table<T, SIZE> {
    fn default() -> Self {
        // Zeros come from the system untouched, so a small input pays only for what it uses.
        Self(
            vec![T::default(); SIZE]
                .try_into()
                .unwrap_or_else(|_| unreachable!("it has that size")),
        )
    }
}

impl<T, const SIZE: usize> Deref for Table<T, SIZE> {
    type Target = [T; SIZE];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T, const SIZE: usize> DerefMut for Table<T, SIZE> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T: Copy, const SIZE: usize> Table<T, SIZE> {
    /// An index wraps at this.
    pub const CAPACITY: usize = SIZE - SLACK;

    #[inline(always)]
    pub fn at(&self, index: usize) -> T {
        self.chunk_at::<1>(index)[0]
    }

    #[inline(always)]
    pub fn chunk_at<const N: usize>(&self, index: usize) -> &[T; N] {
        self.0[index % Self::CAPACITY..].first_chunk().expect("no more than the slack")
    }
}

impl Bytes {
    /// How many bytes, up to `most`, are the same from `earlier` on as from `here` on.
    #[inline(always)]
    pub fn common_length(&self, earlier: usize, here: usize, most: usize) -> usize {
        let mut length = 0;
        loop {
            let same = common_prefix(self.chunk_at(earlier + length), self.chunk_at(here + length));
            length += same;
            if same < PREFIX || length >= most {
                return most.min(length);
            }
        }
    }
}
