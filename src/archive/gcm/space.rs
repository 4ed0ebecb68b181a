//! The parts of a disc that nothing uses.

use std::ops::Range;

/// The gaps, in order. The last has no end.
pub(super) struct Space(Vec<Range<u64>>);

impl Space {
    /// All from `start` on that is in none of the `used` ranges, which may overlap.
    pub fn around(start: u64, mut used: Vec<Range<u64>>) -> Self {
        used.sort_by_key(|range| range.start);
        let mut gaps = Vec::new();
        let mut free_from = start;
        for range in used {
            if free_from < range.start {
                gaps.push(free_from..range.start);
            }
            free_from = free_from.max(range.end);
        }
        gaps.push(free_from..u64::MAX);
        Self(gaps)
    }

    /// Takes `range` if all of it is free, and says if it did.
    pub fn take(&mut self, range: Range<u64>) -> bool {
        let index = self.0.partition_point(|gap| gap.end < range.end);
        let gap = self.0[index].clone();
        if gap.start > range.start {
            return false;
        }
        let left_over = [gap.start..range.start, range.end..gap.end];
        self.0.splice(index..=index, left_over.into_iter().filter(|gap| !gap.is_empty()));
        true
    }

    /// Takes the first `size` free bytes that start on a multiple of `alignment`, and says where.
    pub fn take_first(&mut self, size: u64, alignment: u64) -> u64 {
        let fit = |gap: &Range<u64>| {
            Some(gap.start.next_multiple_of(alignment)).filter(|start| start + size <= gap.end)
        };
        let start = self.0.iter().find_map(fit).expect("the last gap has no end");
        self.take(start..start + size);
        start
    }
}
