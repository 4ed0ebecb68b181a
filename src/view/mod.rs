//! Bounds-checked reading of headers and tables, with errors that give the offset in the file, and
//! writing them by the same fields.

mod table;

use std::ops::Range;

pub(crate) use table::Table;

use crate::error::{ErrorKind, Result};

/// A part of a file. Positions and numbers are all `u64`, so sums of fields cannot overflow.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub bytes: &'a [u8],
    /// Where in the file `bytes` start.
    pub offset: u64,
    big_endian: bool,
}

/// A number in a header or a record. A format's reader and writer share these.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    /// Where it is, from the start of its record.
    pub at: u64,
    /// In bytes.
    pub size: u64,
    /// The lowest of its bits, where it shares those bytes with another field.
    pub shift: u32,
    /// The most that it can hold.
    pub max: u64,
}

impl Field {
    const fn new(at: u64, size: u64) -> Self {
        Self { at, size, shift: 0, max: (1 << (8 * size)) - 1 }
    }

    pub const fn u8(at: u64) -> Self {
        Self::new(at, 1)
    }

    pub const fn u16(at: u64) -> Self {
        Self::new(at, 2)
    }

    pub const fn u32(at: u64) -> Self {
        Self::new(at, 4)
    }

    /// Only these of its bits, counted from the lowest.
    pub const fn bits(self, bits: Range<u32>) -> Self {
        Self { shift: bits.start, max: (1 << (bits.end - bits.start)) - 1, ..self }
    }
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

    pub fn number(self, at: u64, size: u64) -> Result<u64> {
        let bytes = self.part(at, size, "a header field")?.bytes.iter();
        let append = |number, &byte| number << 8 | u64::from(byte);
        Ok(if self.big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }

    /// A field of the header or record that this view starts with.
    pub fn get(self, field: Field) -> Result<u64> {
        self.get_in(0, field)
    }

    /// A field of the record at `record`.
    pub fn get_in(self, record: u64, field: Field) -> Result<u64> {
        Ok(self.number(record + field.at, field.size)? >> field.shift & field.max)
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
