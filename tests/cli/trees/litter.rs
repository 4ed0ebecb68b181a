//! What other programs add to a tree, and take from it.

use std::fs;

use super::{REPACK, changed, messages, unpacked};
use crate::support::archives::{sarc, u8_archive};

#[test]
fn litter_stays_out_of_the_mod_and_of_its_archives() {
    let scratch = unpacked(&[("a", &u8_archive(&[(b"text", b"1")])), ("text", b"1")]);
    let litter = [
        ".git/HEAD",
        ".gitattributes",
        ".gamelz-1-0.tmp/f",
        "text~",
        "text.bak",
        "#text#",
        ".text.swp",
        "._text",
        ".~lock.text#",
        "__MACOSX/text",
        "THUMBS.DB",
    ];
    for name in litter {
        scratch.write(format!("work/{name}"), b"litter");
        scratch.write(format!("work/a/{name}"), b"litter");
    }
    let said = messages(&scratch, &format!("{REPACK} -v"), 0);
    assert!(said.len() == 2 * litter.len() && said.iter().all(|line| line.ends_with(": left out")));
    assert_eq!(scratch.files("mod"), [""; 0]);

    scratch.write("work/save.bak", b"not a copy of anything");
    assert_eq!(changed(&scratch), ["save.bak"]);
}

#[test]
fn a_games_own_repository_is_neither_unpacked_nor_repacked() {
    let scratch = unpacked(&[(".git/HEAD", b"old"), (".DS_Store", b"old"), ("old~", b"old")]);
    assert_eq!(scratch.files("work"), [".DS_Store", "old~"]);
    for name in ["work/.git/HEAD", "work/.DS_Store", "work/old~"] {
        scratch.write(name, b"new");
    }
    scratch.output(&format!("{REPACK} --all"), b"");
    assert_eq!(scratch.files("mod"), [".DS_Store", "old~"]);
    assert_eq!([scratch.read("mod/.DS_Store"), scratch.read("mod/old~")], [b"old", b"new"]);
}

#[test]
fn a_member_that_is_named_like_litter_is_a_member() {
    let scratch = unpacked(&[("a", &u8_archive(&[(b".git/HEAD", b"1"), (b"Thumbs.db", b"1")]))]);
    assert_eq!(changed(&scratch), [""; 0]);
    scratch.write("work/a/Thumbs.db", b"2");
    assert_eq!(changed(&scratch), ["a/Thumbs.db"]);
}

#[test]
fn folders_without_files_are_no_edit_when_they_are_dropped() {
    let hollow = u8_archive(&[(b"void/", b""), (b"none", &sarc(&[], true))]);
    let entries: [(&[u8], &[u8]); 4] =
        [(b"d/file", b"1"), (b"d/void/", b""), (b"e/hollow", &hollow), (b"top", b"1")];
    let scratch = unpacked(&[("a", &u8_archive(&entries))]);
    for folder in ["work/a/d/void", "work/a/e"] {
        fs::remove_dir_all(scratch.path(folder)).unwrap();
    }
    assert_eq!(changed(&scratch), [""; 0]);

    // They are still there after an edit, unless the directory around them has gone.
    scratch.write("work/a/top", b"2");
    scratch.output(REPACK, b"");
    scratch.output("lzunpack mod -O again", b"");
    assert!(
        ["again/a/d/void", "again/a/e/hollow/none"].iter().all(|name| scratch.path(name).is_dir())
    );
    fs::remove_dir_all(scratch.path("work/a/d")).unwrap();
    scratch.output(&format!("{REPACK} -fq"), b"");
    scratch.output("lzunpack mod -O without", b"");
    assert!(!scratch.path("without/a/d").exists());
}
