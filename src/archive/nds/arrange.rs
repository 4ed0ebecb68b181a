//! Gives each piece its new place.
//!
//! A piece stays at its old offset, or moves up by the least multiple of a card's block that clears
//! the one before it. Nothing moves down. So the ARM9 code keeps its place, and every alignment
//! holds, whichever tool made the ROM.

use std::ops::Range;

use super::header;
use super::pieces::{self, Kind};
use super::rom::Rom;
use super::section::Section;
use crate::archive::writing::plan::Part;
use crate::error::{Error, Result};

const BLOCK: u64 = 0x200;
/// A card does not give a running game what lies below this.
const FIRST_READABLE: u64 = 0x8000;
const PADDING: u8 = 0xFF;

/// A piece of the new ROM.
pub(super) struct NewPiece {
    pub kind: Kind,
    /// The number in the draft of the file that it holds, if it is a member.
    pub file: Option<usize>,
    /// `None` if the original had no place for it.
    pub old: Option<Range<u64>>,
    pub size: u64,
}

/// The pieces of the new ROM, in order.
pub(super) struct Arrangement {
    pub placed: Vec<PlacedPiece>,
    pub size: u64,
}

pub(super) struct PlacedPiece {
    pub piece: NewPiece,
    pub offset: u64,
}

impl PlacedPiece {
    pub fn end(&self) -> u64 {
        self.offset + self.piece.size
    }

    /// Its old range, if it has kept its size.
    fn same_range(&self) -> Option<&Range<u64>> {
        self.piece.old.as_ref().filter(|old| old.end - old.start == self.piece.size)
    }
}

impl NewPiece {
    /// Whether it is code, a table or a file that a DS uses.
    fn is_data(&self) -> bool {
        match self.kind {
            Kind::Section(section) => section != Section::Debug && !self.is_of_dsi(),
            kind => kind == Kind::File,
        }
    }

    fn is_of_dsi(&self) -> bool {
        matches!(self.kind, Kind::Section(section) if Section::OF_DSI.contains(&section))
            || self.kind == Kind::TotalEnd
    }
}

impl Arrangement {
    /// `kept` are in their old order. The `added` ones go to the end of what a DS uses.
    pub fn of(rom: &Rom<'_>, mut kept: Vec<NewPiece>, added: Vec<NewPiece>) -> Result<Self> {
        // The used size may be too small, and no code may be pushed for that.
        let data_end = kept.iter().rposition(NewPiece::is_data).map_or(0, |last| last + 1);
        let rest = &kept[data_end..];
        let used_end = rest.iter().position(|piece| piece.kind == Kind::UsedEnd);
        let dsi_start = || rest.iter().position(NewPiece::is_of_dsi);
        let index = data_end + used_end.or_else(dsi_start).unwrap_or(rest.len());
        kept.splice(index..index, added);

        let mut placed = Vec::with_capacity(kept.len());
        let mut end = 0;
        for piece in kept {
            let offset = match &piece.old {
                Some(old) => clearing(old.start, end),
                None => end.max(FIRST_READABLE).next_multiple_of(BLOCK),
            };
            end = offset + piece.size;
            placed.push(PlacedPiece { piece, offset });
        }
        let old_size = rom.file.size();
        let size = if pieces::fills_capacity(rom) {
            old_size.max(header::capacity_in_bytes(header::capacity_for(end)))
        } else {
            clearing(old_size, end)
        };
        Error::check_limit("the ROM", size, u32::MAX.into(), "bytes")?;
        Ok(Self { placed, size })
    }

    pub fn find(&self, kind: Kind) -> Option<&PlacedPiece> {
        self.placed.iter().find(|placed| placed.piece.kind == kind)
    }

    /// Where the code, tables and files of the DS end.
    pub fn data_end(&self) -> u64 {
        self.placed.iter().rfind(|placed| placed.piece.is_data()).map_or(0, PlacedPiece::end)
    }

    /// Whether any of those has been pushed past `limit`.
    pub fn has_grown_past(&self, limit: u64) -> bool {
        let old_end = |placed: &PlacedPiece| placed.piece.old.as_ref().map_or(0, |old| old.end);
        self.placed
            .iter()
            .any(|placed| placed.piece.is_data() && placed.end() > limit.max(old_end(placed)))
    }

    /// Where the original's byte at `old_offset` now is, if it lay in a piece.
    pub fn moved(&self, old_offset: u64) -> Option<u64> {
        self.placed.iter().find_map(|placed| {
            let old = placed.piece.old.as_ref().filter(|old| old.contains(&old_offset))?;
            Some(placed.offset + old_offset - old.start)
        })
    }

    /// What lies between the pieces. The gap that followed one of the `old_pieces` is copied if it
    /// still fits exactly.
    pub fn gaps(&self, old_pieces: &[pieces::Piece], old_size: u64) -> Vec<(u64, Part)> {
        let old_gap_after = |placed: &PlacedPiece| {
            let start = placed.same_range()?.end;
            let next = old_pieces.partition_point(|piece| piece.range.end <= start);
            Some(start..old_pieces.get(next).map_or(old_size, |piece| piece.range.start))
        };
        let ends = self.placed.iter().skip(1).map(|next| next.offset).chain([self.size]);
        let gap = |(placed, end): (&PlacedPiece, u64)| {
            let count = end - placed.end();
            let part = match old_gap_after(placed) {
                Some(old) if old.end - old.start == count => Part::Original(old),
                _ => Part::Fill { count, byte: PADDING },
            };
            (placed.end(), part)
        };
        self.placed.iter().zip(ends).map(gap).collect()
    }
}

/// `old_offset`, moved up by as many blocks as it takes to reach `end`.
fn clearing(old_offset: u64, end: u64) -> u64 {
    old_offset + end.saturating_sub(old_offset).next_multiple_of(BLOCK)
}
