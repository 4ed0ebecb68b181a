//! The entry that a file needs, from its decoded size.
//!
//! An entry is that size, rounded up, and an overhead for parsing which only the game knows. These
//! margins were fitted to retail tables; `docs/formats/size-tables.md` says how well.

/// For a file with no entry to go by.
pub(crate) fn fresh(size: u64) -> u32 {
    let size = rounded(size);
    entry(2 * size + (6 * size).min(1 << 20) + (32 << 10))
}

/// For a file that had the entry `value`: twice its old overhead, scaled with its growth.
///
/// Even one that has not grown gets more, since files of one size can need different entries.
pub(crate) fn edited(value: u32, old_size: u64, new_size: u64) -> u32 {
    let old = rounded(old_size.max(1));
    let Some(overhead) = u128::from(value).checked_sub(old) else { return fresh(new_size) };
    let size = old.max(rounded(new_size));
    entry(size + (2 * overhead * size).div_ceil(old)).min(value.saturating_add(fresh(new_size)))
}

fn rounded(size: u64) -> u128 {
    u128::from(size).next_multiple_of(32)
}

fn entry(amount: u128) -> u32 {
    amount.try_into().unwrap_or(u32::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fresh_entry_is_eight_times_a_small_file_and_twice_a_large_one() {
        assert_eq!(fresh(0), 32_768);
        assert_eq!(fresh(1000), 8 * 1024 + 32_768);
        assert_eq!(fresh(10 << 20), (21 << 20) + 32_768);
        assert_eq!(fresh(u64::MAX), u32::MAX);
    }

    #[test]
    fn an_edited_entry_has_twice_the_overhead_scaled_with_growth() {
        assert_eq!(edited(1124, 1000, 1000), 1224);
        assert_eq!(edited(1124, 1000, 10), 1224);
        assert_eq!(edited(1124, 1000, 3072), 3672);
        assert_eq!(edited(97, 96, 128), 131);
        assert_eq!(edited(1024, 1000, 2000), 2016);
    }

    #[test]
    fn an_entry_that_says_nothing_gives_way_to_a_fresh_one() {
        assert_eq!(edited(1000, 1000, 64), fresh(64));
        assert_eq!(edited(5000, 0, 1 << 20), 5000 + fresh(1 << 20));
        assert_eq!(edited(u32::MAX, 32, u64::MAX), u32::MAX);
    }
}
