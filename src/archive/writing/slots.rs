//! Where the original's members lie, and the gaps between them.

use std::collections::HashMap;
use std::ops::Range;

use super::draft::{Draft, File};

/// An old member's place.
pub(super) struct Slot {
    /// Its number among the old members, by position, from 1.
    pub rank: usize,
    /// Its header and data.
    pub range: Range<u64>,
    /// Where the bytes before it that belong to no member start.
    pub gap_start: u64,
}

pub(super) struct Slots {
    /// By where each member's entry is.
    members: HashMap<u64, Slot>,
    /// An empty slot at the end of the file.
    pub end: Slot,
}

impl Slots {
    /// The data starts at `data_start`, and each member has `header_size` bytes before its own.
    pub fn new(draft: &Draft<'_>, data_start: u64, header_size: u64) -> Self {
        let size = draft.original.size();
        let mut ranges = Vec::new();
        for record in draft.records {
            let Some(data) = &record.data else { continue };
            let range = data.start - header_size..data.end;
            // An empty member may be said to lie anywhere.
            if !range.is_empty() || (data_start..=size).contains(&range.start) {
                ranges.push((record.at, range));
            }
        }
        ranges.sort_by_key(|(at, range)| (range.start, range.end, *at));

        let mut members = HashMap::with_capacity(ranges.len());
        let mut gap_start = data_start.min(size);
        for (rank, (at, range)) in (1..).zip(&ranges) {
            members.insert(*at, Slot { rank, range: range.clone(), gap_start });
            gap_start = gap_start.max(range.end);
        }
        Self { members, end: Slot { rank: ranges.len() + 1, range: size..size, gap_start } }
    }

    pub fn of(&self, file: &File<'_>) -> Option<&Slot> {
        self.members.get(&file.old?.at)
    }
}
