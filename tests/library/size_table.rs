use gamelz::size_table::SizeTable;
use proptest::prelude::*;

use crate::support::exercise;
use crate::support::switch::{TABLE_KINDS, TableKind, size_table};

#[test]
fn entries_are_raised_and_added_and_nothing_else_changes() {
    for kind in TABLE_KINDS {
        let old = size_table(kind, &[("a", 10), ("b", 20), ("both", 5)], &[("both", 9), ("n", 30)]);
        let mut table = SizeTable::parse(&old).unwrap();
        let values = ["a", "both", "n", "bot", ""].map(|key| table.get(key));
        assert_eq!(values, [Some(10), Some(5), Some(30), None, None], "{kind:?}");
        for (key, value) in [("a", 11), ("b", 3), ("both", 50), ("n", 31)] {
            table.raise(key, value);
        }
        let new =
            size_table(kind, &[("a", 11), ("b", 20), ("both", 50)], &[("both", 50), ("n", 31)]);
        assert_eq!(table.to_bytes().unwrap(), new, "{kind:?}");
    }
}

#[test]
fn a_new_row_goes_in_its_place_with_a_third_word_of_zero() {
    let mut table =
        SizeTable::parse(&size_table(TableKind::Rstc, &[("a", 1), ("c", 3)], &[])).unwrap();
    table.raise("b", 2);
    let mut expected = size_table(TableKind::Rstc, &[("a", 1), ("b", 2), ("c", 3)], &[]);
    // By their hashes, the rows are those of c, b and a.
    expected[12 + 12 + 8] = 0;
    assert_eq!(table.to_bytes().unwrap(), expected);
}

#[test]
fn a_broken_table_is_refused_with_its_fault() {
    let sound = size_table(TableKind::Restbl, &[("a", 1), ("b", 2)], &[]);
    let with = |at: usize, byte| {
        let mut table = sound.clone();
        table[at] = byte;
        table
    };
    for (table, message) in [
        (with(0, b'r'), "not RSTB, RSTC or RESTBL"),
        (with(6, 0), "unknown RESTBL version at 0x6"),
        (with(10, 0), "names of no size at 0xa"),
        (with(14, 3), "the size does not fit the counts at 0xe"),
        ([&sound[..], b"\0"].concat(), "the size does not fit the counts at 0xe"),
        (with(25, 0xFF), "a row is out of order at 0x1e"),
    ] {
        assert_eq!(SizeTable::parse(&table).unwrap_err().to_string(), message);
    }
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn a_damaged_table_is_refused_or_comes_back(kind in 0..4usize, at in 0..60usize, byte: u8, cut in 0..400usize) {
        let mut table = size_table(TABLE_KINDS[kind], &[("a", 1), ("b", 2)], &[("named", 3)]);
        table[at] = byte;
        table.truncate(cut);
        exercise::size_table(&table);
    }
}
