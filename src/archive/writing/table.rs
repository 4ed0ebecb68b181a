//! Tables being written.

use crate::error::{Error, Result};
use crate::{Level, lxp};

/// Bytes, and the order of the numbers in them.
pub(in crate::archive) struct Table {
    pub bytes: Vec<u8>,
    is_big_endian: bool,
}

impl Table {
    pub fn new(bytes: &[u8], is_big_endian: bool) -> Self {
        Self { bytes: bytes.into(), is_big_endian }
    }

    pub fn size(&self) -> u64 {
        self.bytes.len() as u64
    }

    /// Writes `value` over the `size` bytes at `at`. The writers check their limits first, so that
    /// they can name a member; this only makes sure that nothing is ever truncated.
    pub fn set(&mut self, at: u64, size: usize, value: u64) -> Result<()> {
        Error::check_limit("a number in the tables", value, u64::MAX >> (64 - 8 * size), "")?;
        let field = self.bytes.get_mut(at as usize..at as usize + size);
        let field = field.ok_or(Error::malformed("the tables lie among the data", at))?;
        field.copy_from_slice(&value.to_le_bytes()[..size]);
        if self.is_big_endian {
            field.reverse();
        }
        Ok(())
    }

    /// Writes a four-byte total only if it has changed, so that one which was wrong all along stays.
    pub fn revise(&mut self, at: u64, old: Option<u64>, new: u64) -> Result<()> {
        if old == Some(new) { Ok(()) } else { self.set(at, 4, new) }
    }

    /// Appends numbers, each with its size.
    pub fn push(&mut self, fields: &[(u64, usize)]) -> Result<()> {
        fields.iter().try_for_each(|&(value, size)| {
            let at = self.size();
            self.bytes.resize(self.bytes.len() + size, 0);
            self.set(at, size, value)
        })
    }

    /// Appends a name and its NUL, and returns where it starts.
    pub fn push_name(&mut self, name: &[u8]) -> u64 {
        let at = self.size();
        self.bytes.extend(name.iter().chain(&[0]));
        at
    }

    pub fn pad(&mut self, multiple: u64, byte: u8) {
        self.bytes.resize(self.size().next_multiple_of(multiple) as usize, byte);
    }
}

/// `table` as a Level-5 container of whole words: by Level-5's choice of method, or as zlib if
/// `old` is.
pub(in crate::archive) fn container_like(old: &[u8], table: &[u8]) -> Result<Vec<u8>> {
    let method = lxp::Decoder::new(old).ok().map(|stream| stream.header().variant);
    let variant = method.filter(|&method| method == lxp::Variant::Zlib);
    let mut container = lxp::encode_with(
        table,
        Level::Original,
        &lxp::EncodeOptions { variant, ..Default::default() },
    )?;
    container.resize(container.len().next_multiple_of(4), 0);
    Ok(container)
}
