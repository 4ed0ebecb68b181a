//! Growing a vector so that running out of memory is an error, not the end of the process.

use crate::error::{ErrorKind, Result};

/// Makes room for `more` items.
pub(crate) fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    // Doubling can fail where the exact amount would not.
    let reserved = vector.try_reserve(more).or_else(|_| vector.try_reserve_exact(more));
    reserved.map_err(|_| ErrorKind::OutOfMemory.at(0))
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
