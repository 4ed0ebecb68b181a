//! Tables being written.

use super::{Field, View};
use crate::error::{Error, Result};

/// Bytes, and the order of the numbers in them.
pub(crate) struct Table {
    pub bytes: Vec<u8>,
    is_big_endian: bool,
}

impl Table {
    pub fn new(is_big_endian: bool) -> Self {
        Self::of(&[], is_big_endian)
    }

    pub fn little_endian() -> Self {
        Self::new(false)
    }

    pub fn of(bytes: &[u8], is_big_endian: bool) -> Self {
        Self { bytes: bytes.into(), is_big_endian }
    }

    pub fn size(&self) -> u64 {
        self.bytes.len() as u64
    }

    /// Writes a field of the header that this table starts with.
    pub fn set(&mut self, field: Field, value: u64) -> Result<()> {
        self.set_in(0, field, value)
    }

    /// Writes a field of the record at `record`. The writers check their limits first, so that they
    /// can name a member; this only makes sure that nothing is ever truncated.
    pub fn set_in(&mut self, record: u64, field: Field, value: u64) -> Result<()> {
        Error::check_limit("a number in the tables", value, field.max, "")?;
        let at = record + field.at;
        let old = View::new(&self.bytes, self.is_big_endian)
            .number(at, field.size)
            .map_err(|_| Error::malformed("the tables lie among the data", at))?;
        let new = old & !(field.max << field.shift) | value << field.shift;

        let bytes = &mut self.bytes[at as usize..][..field.size as usize];
        bytes.copy_from_slice(&new.to_le_bytes()[..field.size as usize]);
        if self.is_big_endian {
            bytes.reverse();
        }
        Ok(())
    }

    /// Appends a record of `size` bytes, zero but for its `fields`, and returns where it is.
    pub fn push(&mut self, size: u64, fields: &[(Field, u64)]) -> Result<u64> {
        self.push_starting_with(&[], size, fields)
    }

    /// The same for a record that starts with a magic or a name.
    pub fn push_starting_with(
        &mut self,
        start: &[u8],
        size: u64,
        fields: &[(Field, u64)],
    ) -> Result<u64> {
        let record = self.size();
        self.bytes.extend(start);
        self.bytes.resize((record + size) as usize, 0);
        for &(field, value) in fields {
            self.set_in(record, field, value)?;
        }
        Ok(record)
    }

    /// Appends a record that is nothing but this field.
    pub fn push_number(&mut self, field: Field, value: u64) -> Result<()> {
        self.push(field.size, &[(field, value)])?;
        Ok(())
    }

    /// Appends a name and its NUL, and returns where it starts.
    pub fn push_name(&mut self, name: &[u8]) -> u64 {
        let at = self.size();
        self.bytes.extend(name);
        self.bytes.push(0);
        at
    }

    pub fn pad(&mut self, multiple: u64, byte: u8) {
        self.bytes.resize(self.size().next_multiple_of(multiple) as usize, byte);
    }
}
