//! An archive as a list of pieces, which can be written without holding its members.

use std::io::{self, Read, Write};
use std::ops::Range;

pub(super) enum Piece {
    Made(Vec<u8>),
    /// These bytes of the original.
    Old(Range<u64>),
    /// So many of this byte.
    Fill(u64, u8),
    /// The item with this number.
    Item(usize),
}

pub(crate) struct Plan {
    pub(super) pieces: Vec<Piece>,
    pub size: u64,
    /// The most that a changed or new member needs.
    pub alignment: u64,
    /// What each item will be called when it is read back.
    pub listed_as: Vec<String>,
    pub warnings: Vec<String>,
}

impl Plan {
    /// Writes the archive. `item` writes one that is changed or new, given its number.
    pub fn write(
        &self,
        original: &[u8],
        out: &mut dyn Write,
        mut item: impl FnMut(usize, &mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        self.pieces.iter().try_for_each(|piece| match *piece {
            Piece::Made(ref bytes) => out.write_all(bytes),
            Piece::Old(Range { start, end }) => {
                out.write_all(&original[start as usize..end as usize])
            }
            Piece::Fill(count, byte) => io::copy(&mut io::repeat(byte).take(count), out).map(drop),
            Piece::Item(index) => item(index, out),
        })
    }

    /// Whether writing it would give `original` again.
    pub(in crate::archive) fn gives(&self, original: &[u8]) -> bool {
        let end = self.pieces.iter().try_fold(0, |at: u64, piece| {
            let rest = original.get(at as usize..)?;
            match *piece {
                Piece::Made(ref bytes) => rest.starts_with(bytes).then(|| at + bytes.len() as u64),
                Piece::Old(Range { start, end }) => (start == at).then_some(end),
                Piece::Fill(count, byte) => {
                    rest.get(..count as usize)?.iter().all(|&old| old == byte).then(|| at + count)
                }
                Piece::Item(_) => None,
            }
        });
        end == Some(original.len() as u64)
    }
}
