//! A file system that ignores case and gives each spelling an inode of its own, as FUSE's exFAT
//! does. `scripts/on-exfat` provides one, and names it in `GAMELZ_CARD`.

use std::os::unix::fs::symlink;

use crate::packed;
use crate::scratch::Scratch;
use crate::support::archives::sarc;

/// A scratch folder in which `card` is a new folder on that file system.
fn with_card(files: &[(&str, &[u8])]) -> (Scratch, tempfile::TempDir) {
    let card = tempfile::tempdir_in(std::env::var_os("GAMELZ_CARD").unwrap()).unwrap();
    let scratch = Scratch::with(&[]);
    symlink(card.path(), scratch.path("card")).unwrap();
    files.iter().for_each(|(name, bytes)| scratch.write(name, bytes));
    (scratch, card)
}

#[test]
#[ignore = "needs scripts/on-exfat"]
fn an_input_is_not_overwritten_under_another_spelling() {
    let (scratch, _card) = with_card(&[("card/Game/A", &packed(b"old")), ("work/A", b"new")]);
    scratch.says("lzrepack -f work --like card/Game -O card/gAME", 1, "which is being read");
    scratch.says("lzunpack -f card/Game/A -O card/GAME", 1, "which is being read");
    scratch.says("unyaz0 -f card/Game/A -o card/game/a", 1, "is also an input");
    scratch.says("mkarc card/Game --format u8 -o card/GAME/out", 1, "inside the folder");
    scratch.shell("unyaz0 -c card/Game/A >> card/game/a").assert().code(1);
    assert_eq!(scratch.read("card/Game/A"), packed(b"old"));
}

#[test]
#[ignore = "needs scripts/on-exfat"]
fn two_archives_are_not_merged() {
    let [first, second] = [b"1", b"2"].map(|name| sarc(&[(name, b"")], true));
    let (scratch, _card) = with_card(&[("game/A", &first), ("game/a", &second)]);
    for (number, tool) in ["lzunpack", "lzunpack -f", "unarc -r", "unarc -rf"].iter().enumerate() {
        scratch.says(&format!("{tool} game -O card/{number}"), 1, "was just written");
        assert_eq!(scratch.files(&format!("card/{number}")), ["A/1"], "{tool}");
    }
}

#[test]
#[ignore = "needs scripts/on-exfat"]
fn a_name_whose_case_has_changed_is_no_change() {
    let archive = sarc(&[(b"Dir/Map", b"1")], true);
    let (scratch, _card) = with_card(&[("game/Pack", &archive), ("card/PACK/dir/MAP", b"1")]);
    assert!(scratch.json("lzrepack -l card --like game").is_empty());
}

#[test]
#[ignore = "needs scripts/on-exfat"]
fn an_output_takes_the_time_of_its_input() {
    let (scratch, _card) = with_card(&[("a", &packed(b"a"))]);
    scratch
        .shell("touch -d 2010-01-01 a; lzunpack a -O card; test ! card/a -nt a")
        .assert()
        .success();
}
