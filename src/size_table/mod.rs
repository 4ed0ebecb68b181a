//! The resource size tables of Wii U and Switch games: RSTB, RSTC and RESTBL.
//!
//! An entry is the memory that the game sets aside to load a file. A file that needs more crashes
//! it. [`tree::repack`](crate::tree::repack()) keeps the table right by itself.
//!
//! ```
//! use gamelz::size_table::SizeTable;
//!
//! let mut table = SizeTable::parse(b"RSTB\0\0\0\0\0\0\0\0")?;
//! table.raise("Map/Field.mubin", 4096);
//! table.raise("Map/Field.mubin", 100);
//! assert_eq!(SizeTable::parse(&table.to_bytes()?)?.get("Map/Field.mubin"), Some(4096));
//! # Ok::<(), gamelz::Error>(())
//! ```

mod layout;
pub(crate) mod rule;

use self::layout::Layout;
use crate::error::Result;

/// A table, without the stream around it.
#[derive(Debug, Clone)]
pub struct SizeTable {
    layout: Layout,
    /// By the CRC-32 of the key, sorted.
    hashed: Vec<Row<u32>>,
    /// By the key itself, with its padding. These are the keys whose CRCs collide.
    named: Vec<Row<Box<[u8]>>>,
}

#[derive(Debug, Clone)]
struct Row<K> {
    key: K,
    value: u32,
    /// RSTC's third word, whose meaning is not known.
    extra: u32,
}

impl SizeTable {
    /// Reads a table of any of the three kinds, in either byte order.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        layout::read(bytes)
    }

    /// The table in the form that it was read in.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        layout::write(self)
    }

    /// The entry that the game finds for `key`, which is a file's path as the game spells it.
    pub fn get(&self, key: &str) -> Option<u32> {
        let hashed = self.hashed[self.rows_of(key)].first().map(|row| row.value);
        hashed.or_else(|| self.named.iter().find(|row| row.is_for(key)).map(|row| row.value))
    }

    /// Makes every entry for `key` at least `value`, and adds one if there is none.
    ///
    /// Nothing lowers an entry, so it does no harm if another key has the same CRC.
    pub fn raise(&mut self, key: &str, value: u32) {
        let rows = self.rows_of(key);
        if self.get(key).is_none() {
            self.hashed.insert(rows.start, Row { key: hash(key), value, extra: 0 });
            return;
        }
        let hashed = self.hashed[rows].iter_mut().map(|row| &mut row.value);
        let named = self.named.iter_mut().filter(|row| row.is_for(key)).map(|row| &mut row.value);
        for entry in hashed.chain(named) {
            *entry = value.max(*entry);
        }
    }

    /// Where the hashed rows for `key` are, or would be.
    fn rows_of(&self, key: &str) -> std::ops::Range<usize> {
        let hash = hash(key);
        let start = self.hashed.partition_point(|row| row.key < hash);
        start..start + self.hashed[start..].iter().take_while(|row| row.key == hash).count()
    }
}

impl Row<Box<[u8]>> {
    fn is_for(&self, key: &str) -> bool {
        self.key.strip_prefix(key.as_bytes()).is_some_and(|rest| matches!(rest, [] | [0, ..]))
    }
}

fn hash(key: &str) -> u32 {
    crc32fast::hash(key.as_bytes())
}
