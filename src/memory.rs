//! Growing a vector so that running out of memory is an error, not the end of the process.

use crate::error::{ErrorKind, Result};

/// Makes room for `more` items.
pub(crate) fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    // Doubling can fail where the exact amount would not.
    let reserved = vector.try_reserve(more).or_else(|_| vector.try_reserve_exact(more));
    reserved.map_err(|_| ErrorKind::OutOfMemory.at(0))
}

/// Makes room for `more` bytes that are all about to be written.
pub(crate) fn reserve_to_fill(vector: &mut Vec<u8>, more: usize) -> Result<()> {
    vector.try_reserve_exact(more).map_err(|_| ErrorKind::OutOfMemory.at(0))?;
    #[cfg(target_os = "linux")]
    prefault(&mut vector.spare_capacity_mut()[..more]);
    Ok(())
}

/// Has the system supply fresh pages all at once. One at a time, they cost more than decoding does.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn prefault(room: &mut [std::mem::MaybeUninit<u8>]) {
    /// The largest size of a page.
    const PAGE: usize = 64 << 10;
    let skipped = room.as_ptr().align_offset(PAGE);
    let Some(pages) = room.get_mut(skipped..).filter(|pages| pages.len() >= 4 * PAGE) else {
        return;
    };
    for advice in [libc::MADV_HUGEPAGE, libc::MADV_POPULATE_WRITE] {
        // SAFETY: the range is ours, and neither advice changes what it holds. An old system
        // refuses them, which only leaves things as they were.
        unsafe { libc::madvise(pages.as_mut_ptr().cast(), pages.len() / PAGE * PAGE, advice) };
    }
}

pub(crate) fn resize<T: Clone>(vector: &mut Vec<T>, length: usize, value: T) -> Result<()> {
    reserve(vector, length.saturating_sub(vector.len()))?;
    vector.resize(length, value);
    Ok(())
}

pub(crate) fn filled<T: Clone>(length: usize, value: T) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    resize(&mut vector, length, value).map(|()| vector)
}

pub(crate) fn append(vector: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    reserve(vector, bytes.len()).map(|()| vector.extend_from_slice(bytes))
}
