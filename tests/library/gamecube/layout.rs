//! Where things go on an edited disc.

use super::{edit, with_words};
use crate::editing::{member, try_edit, warned};
use crate::support::data::noise;
use crate::support::gamecube::disc::{self, Disc, STREAM_BLOCK};
use crate::support::gamecube::fields::*;

/// The files that both discs have, at different offsets.
fn moved(old: &[u8], new: &[u8]) -> Vec<String> {
    let new = entries(fst(new));
    let has_moved = |(path, old): &(String, std::ops::Range<usize>)| {
        new.iter().any(|(name, new)| name == path && new.start != old.start)
    };
    entries(fst(old)).into_iter().filter(has_moved).map(|(path, _)| path).collect()
}

#[test]
fn an_edit_of_the_same_size_changes_no_other_byte() {
    let mut disc = Disc::small().bytes();
    let new = edit(&disc, &[("files/first.bin", &[7; 1001])]);
    disc[0x8404..][..1001].fill(7);
    assert!(new == disc);
}

#[test]
fn a_file_grows_in_place_as_far_as_the_next_one() {
    let disc = Disc::small().bytes();
    let room = 0x87F0 - 0x8404;
    assert_eq!(moved(&disc, &edit(&disc, &[("files/first.bin", &noise(2, room))])), [""; 0]);

    let new = edit(&disc, &[("files/first.bin", &noise(2, room + 1))]);
    assert_eq!(moved(&disc, &new), ["first.bin"]);
    assert_eq!(file(&new, "first.bin"), noise(2, room + 1));
    assert_eq!((file(&new, "second.bin"), new.len()), (file(&disc, "second.bin"), disc.len()));
}

#[test]
fn a_file_that_moves_takes_the_first_gap_with_its_old_alignment() {
    for (offset, expected) in
        [(0x3004, 0x4024), (0x3020, 0x4040), (0x3800, 0x4800), (0x1_0000, 0x8000)]
    {
        let entries = [("a", offset, 4), ("b", offset + 4, 4), ("c", 0x3F00, 0x122)];
        let disc = Disc::with_entries(0x2_0000, &entries).bytes();
        let start = file_range(&edit(&disc, &[("files/a", &[1; 0x1900])]), "a").start;
        assert_eq!(start, expected, "from {offset:#x}");
    }
}

#[test]
fn a_changed_file_leaves_the_bytes_that_it_shared() {
    let disc = Disc::small().bytes();
    let new = edit(&disc, &[("files/twin1", &[7; 500]), ("files/none.bin", b"no longer empty")]);
    assert_eq!(moved(&disc, &new), ["none.bin", "twin1"]);
    assert_eq!(file(&new, "twin1"), [7; 500]);
    for kept in ["twin2", "second.bin"] {
        assert_eq!(file(&new, kept), file(&disc, kept));
    }
}

#[test]
fn a_file_that_was_empty_does_not_take_the_place_of_another_edited_one() {
    for offset in [0x3000, 0x3020] {
        let disc = Disc::with_entries(0x4000, &[("a", offset, 0), ("b", 0x3000, 0x100)]).bytes();
        let new = edit(&disc, &[("files/a", b"new"), ("files/b", &[7; 0x100])]);
        assert_eq!(moved(&disc, &new), ["a"]);
    }
}

#[test]
fn a_short_image_grows_by_whole_blocks_and_its_header_says_so() {
    let disc = Disc { size: 0x3_0320, ..Disc::small() }.bytes();
    let new = edit(&disc, &[("files/first.bin", &noise(2, 300_001))]);
    assert_eq!(moved(&disc, &new), ["first.bin"]);
    assert_eq!(new.len(), (0x3_0000 + 780 + 300_001_usize).next_multiple_of(STREAM_BLOCK));
    assert_eq!(word(&new, USER_AREA_START) + word(&new, USER_AREA_SIZE), new.len());
}

#[test]
fn a_read_of_the_last_file_does_not_pass_the_end() {
    let disc = Disc::with_entries(0x3040, &[("a", 0x3004, 10)]).bytes();
    assert_eq!(edit(&disc, &[("files/a", &[1; 32])]).len(), disc.len());
    assert_eq!(edit(&disc, &[("files/a", &[1; 33])]).len(), STREAM_BLOCK);
}

#[test]
fn new_entries_are_sorted_by_their_capitals_and_new_files_could_be_streamed() {
    let disc = Disc::small().bytes();
    let added: [(&str, &[u8]); 4] = [
        ("files/Mod/deep/a", b"one"),
        ("files/audio/more.adp", b"two"),
        ("files/z_", b""),
        ("files/新規.txt", b"three"),
    ];
    let new = warned(try_edit(&disc, &added, &["files/second.bin"]), "moves from index");
    let paths: Vec<_> = entries(fst(&new)).into_iter().map(|(path, _)| path).collect();
    let expected = "audio/ audio/long.adp audio/more.adp audio/whole.adp empty/ first.bin Mod/ \
                    Mod/deep/ Mod/deep/a none.bin twin1 twin2 z_ z_last.bin テスト.txt 新規.txt";
    assert_eq!(paths.join(" "), expected);
    for (path, bytes) in added {
        let range = file_range(&new, &path["files/".len()..]);
        assert_eq!((range.start % STREAM_BLOCK, &new[range]), (0, bytes));
    }
    assert_eq!(moved(&disc, &new), [""; 0]);
}

#[test]
fn the_tables_room_in_memory_grows_with_it_and_never_shrinks() {
    let disc = Disc::with_entries(0x4000, &[("a", 0x2740, 10)]).bytes();
    let paths: Vec<_> = (0..20).map(|number| format!("files/new_{number}")).collect();
    let added: Vec<_> = paths.iter().map(|path| (path.as_str(), &b""[..])).collect();
    let new = edit(&disc, &added);
    assert_eq!((word(&new, FST_START), word(&new, FST_ROOM)), (0x2800, word(&new, FST_SIZE)));
    assert_eq!((entries(fst(&new)).len(), file(&new, "a")), (21, file(&disc, "a")));

    let emptied = try_edit(&disc, &[], &["files/a"]).unwrap().bytes;
    assert_eq!(entries(fst(&emptied)), []);
    assert_eq!(word(&emptied, FST_ROOM), word(&disc, FST_ROOM));
}

#[test]
fn a_larger_program_moves_and_an_edited_header_points_to_it() {
    let disc = Disc::small().bytes();
    let dol = disc::dol(0x8000_3100, 200_000);
    let boot = with_words(member(&disc, "sys/boot.bin"), &[(0x20, 0x4E65_7700), (FST_START, 4)]);
    let new = edit(&disc, &[("sys/main.dol", &dol), ("sys/boot.bin", &boot)]);
    assert_eq!((word(&new, DOL_START), &new[0x20..0x24]), (0x3_0400, &b"New\0"[..]));
    assert!(new[0x3_0400..].starts_with(&dol));
    assert_eq!(moved(&disc, &new), [""; 0]);
}

#[test]
fn a_longer_apploader_displaces_what_follows_it() {
    let small = Disc::small();
    let (disc, apploader) = (small.bytes(), disc::apploader(0x6100));
    let new = edit(&disc, &[("sys/apploader.img", &apploader)]);
    assert!(new[0x2440..].starts_with(&apploader));
    assert!(new[word(&new, DOL_START)..].starts_with(&small.dol));
    assert_eq!(moved(&disc, &new), ["first.bin"]);
    assert_eq!(file(&new, "first.bin"), file(&disc, "first.bin"));
}

#[test]
fn a_program_that_is_a_file_too_leaves_that_file_when_it_changes() {
    let disc = Disc::with_entries(0x4000, &[("main.dol", 0x2500, 0x160)]).bytes();
    let dol = disc::dol(0x8000_4000, 0x60);
    let new = edit(&disc, &[("sys/main.dol", &dol)]);
    assert!(new[word(&new, DOL_START)..].starts_with(&dol));
    assert_eq!(file(&new, "main.dol"), file(&disc, "main.dol"));
    warned(try_edit(&disc, &[("files/main.dol", &dol)], &[]), "the disc boots sys/main.dol");
}
