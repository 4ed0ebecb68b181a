//! Bounds-checked reading of headers and tables, with errors that give the offset in the file.

use crate::error::{ErrorKind, Result};

/// A part of a file. Positions and numbers are all `u64`, so sums of fields cannot overflow.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub bytes: &'a [u8],
    /// Where in the file `bytes` start.
    pub offset: u64,
    big_endian: bool,
}

impl<'a> View<'a> {
    pub fn little_endian(bytes: &'a [u8]) -> Self {
        Self { bytes, offset: 0, big_endian: false }
    }

    pub fn big_endian(bytes: &'a [u8]) -> Self {
        Self { bytes, offset: 0, big_endian: true }
    }

    pub fn new(bytes: &'a [u8], big_endian: bool) -> Self {
        Self { bytes, offset: 0, big_endian }
    }

    pub fn size(self) -> u64 {
        self.bytes.len() as u64
    }

    /// The `size` bytes at `at`. `what` names them if they do not fit.
    pub fn part(self, at: u64, size: u64, what: &'static str) -> Result<Self> {
        let offset = self.offset.saturating_add(at);
        if at.saturating_add(size) > self.size() {
            return Err(ErrorKind::OutOfBounds { what, end: self.offset + self.size() }.at(offset));
        }
        Ok(Self { bytes: &self.bytes[at as usize..][..size as usize], offset, ..self })
    }

    /// Everything from `at` on.
    pub fn rest(self, at: u64, what: &'static str) -> Result<Self> {
        self.part(at, self.size().saturating_sub(at), what)
    }

    /// The `count` records of `size` bytes at `at`.
    pub fn records(
        self,
        at: u64,
        count: u64,
        size: u64,
        what: &'static str,
    ) -> Result<impl Iterator<Item = Self>> {
        let table = self.part(at, count.saturating_mul(size), what)?;
        let offsets = (table.offset..).step_by(size as usize);
        let records = table.bytes.chunks_exact(size as usize).zip(offsets);
        Ok(records.map(move |(bytes, offset)| Self { bytes, offset, ..table }))
    }

    fn number(self, at: u64, size: u64) -> Result<u64> {
        let bytes = self.part(at, size, "a header field")?.bytes.iter();
        let append = |number, &byte| number << 8 | u64::from(byte);
        Ok(if self.big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }

    pub fn u8(self, at: u64) -> Result<u64> {
        self.number(at, 1)
    }

    pub fn u16(self, at: u64) -> Result<u64> {
        self.number(at, 2)
    }

    pub fn u32(self, at: u64) -> Result<u64> {
        self.number(at, 4)
    }

    /// The bytes before the first NUL, or all of them.
    pub fn until_nul(self) -> &'a [u8] {
        &self.bytes[..memchr::memchr(0, self.bytes).unwrap_or(self.bytes.len())]
    }
}
