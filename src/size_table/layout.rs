//! A table's bytes: a header that ends with two counts, the rows by hash, and the rows by name.

use super::{Row, SizeTable};
use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::view::{Field, Table, View};

/// RESTBL has these after its magic.
mod restbl {
    use super::Field;

    pub const VERSION: Field = Field::u32(6);
    pub const NAME_SIZE: Field = Field::u32(10);
    pub const COUNTS: u64 = 14;
}

/// Where the counts are in RSTB and RSTC, and how long their names are.
const COUNTS: u64 = 4;
const NAME_SIZE: u64 = 128;

const HASHED_COUNT: Field = Field::u32(0);
const NAMED_COUNT: Field = Field::u32(4);
const COUNTS_SIZE: u64 = 8;

const HASH: Field = Field::u32(0);
/// These come after a row's hash or name.
const VALUE: Field = Field::u32(0);
const EXTRA: Field = Field::u32(4);

#[derive(Debug, Clone)]
pub(super) struct Layout {
    /// All that comes before the counts.
    start: Box<[u8]>,
    is_big_endian: bool,
    name_size: u64,
    has_extra: bool,
}

impl Layout {
    /// That of a little-endian table which starts like `file`.
    fn of(file: View<'_>) -> Result<Self> {
        let (counts, name_size) = if file.bytes.starts_with(b"RESTBL") {
            if file.get(restbl::VERSION)? != 1 {
                return Err(Error::malformed("unknown RESTBL version", restbl::VERSION.at));
            }
            match file.get(restbl::NAME_SIZE)? {
                0 => return Err(Error::malformed("names of no size", restbl::NAME_SIZE.at)),
                name_size => (restbl::COUNTS, name_size),
            }
        } else if file.bytes.starts_with(b"RSTB") || file.bytes.starts_with(b"RSTC") {
            (COUNTS, NAME_SIZE)
        } else {
            return Err(ErrorKind::WrongFormat { expected: "RSTB, RSTC or RESTBL" }.at(0));
        };
        let start = file.part(0, counts, "the header")?.bytes.into();
        let has_extra = file.bytes.starts_with(b"RSTC");
        Ok(Self { start, is_big_endian: false, name_size, has_extra })
    }

    /// The size of a row without its hash or name.
    fn values_size(&self) -> u64 {
        VALUE.size + if self.has_extra { EXTRA.size } else { 0 }
    }

    fn read_row<K>(&self, key: K, row: View<'_>) -> Result<Row<K>> {
        let values = row.size() - self.values_size();
        let extra = if self.has_extra { row.get_in(values, EXTRA)? } else { 0 };
        Ok(Row { key, value: row.get_in(values, VALUE)? as u32, extra: extra as u32 })
    }

    fn write_values<K>(&self, row: &Row<K>, table: &mut Table) -> Result<()> {
        let values = table.push(self.values_size(), &[(VALUE, row.value.into())])?;
        if self.has_extra {
            table.set_in(values, EXTRA, row.extra.into())?;
        }
        Ok(())
    }
}

pub(super) fn read(bytes: &[u8]) -> Result<SizeTable> {
    let layout = Layout::of(View::little_endian(bytes))?;
    // Nothing states the byte order. In the wrong one, the counts do not fit.
    let swapped = Layout { is_big_endian: true, ..layout.clone() };
    if counts(bytes, &layout).is_ok() { read_in(bytes, layout) } else { read_in(bytes, swapped) }
}

/// The numbers of rows by hash and by name, which have to account for all of the `bytes`.
fn counts(bytes: &[u8], layout: &Layout) -> Result<[u64; 2]> {
    let file = View::new(bytes, layout.is_big_endian);
    let at = layout.start.len() as u64;
    let (hashed, named) = (file.get_in(at, HASHED_COUNT)?, file.get_in(at, NAMED_COUNT)?);
    let rows_size = (hashed * (HASH.size + layout.values_size()))
        .saturating_add(named.saturating_mul(layout.name_size + layout.values_size()));
    if rows_size != file.size() - at - COUNTS_SIZE {
        return Err(Error::malformed("the size does not fit the counts", at));
    }
    Ok([hashed, named])
}

fn read_in(bytes: &[u8], layout: Layout) -> Result<SizeTable> {
    let [hashed_count, named_count] = counts(bytes, &layout)?;
    let file = View::new(bytes, layout.is_big_endian);
    let mut at = layout.start.len() as u64 + COUNTS_SIZE;

    let mut hashed: Vec<Row<u32>> = Vec::new();
    memory::reserve(&mut hashed, hashed_count as usize)?;
    let row_size = HASH.size + layout.values_size();
    for row in file.records(at, hashed_count, row_size, "the rows")? {
        let hash = row.get(HASH)? as u32;
        // The game searches them by halves.
        if hashed.last().is_some_and(|last| last.key > hash) {
            return Err(Error::malformed("a row is out of order", row.offset));
        }
        hashed.push(layout.read_row(hash, row)?);
    }
    at += hashed_count * row_size;

    let mut named = Vec::new();
    let row_size = layout.name_size + layout.values_size();
    for row in file.records(at, named_count, row_size, "the named rows")? {
        named.push(layout.read_row(row.bytes[..layout.name_size as usize].into(), row)?);
    }
    Ok(SizeTable { layout, hashed, named })
}

pub(super) fn write(SizeTable { layout, hashed, named }: &SizeTable) -> Result<Vec<u8>> {
    let mut table = Table::of(&layout.start, layout.is_big_endian);
    let counts = [(HASHED_COUNT, hashed.len() as u64), (NAMED_COUNT, named.len() as u64)];
    table.push(COUNTS_SIZE, &counts)?;
    for row in hashed {
        table.push_number(HASH, row.key.into())?;
        layout.write_values(row, &mut table)?;
    }
    for row in named {
        table.bytes.extend(&row.key);
        layout.write_values(row, &mut table)?;
    }
    Ok(table.bytes)
}
