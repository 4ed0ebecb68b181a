//! `lzunpack` and `lzrepack`.

use std::fs;

use serde_json::json;

use crate::packed;
use crate::scratch::Scratch;
use crate::support::archives::{sarc, u8_archive};

fn game() -> Scratch {
    let stage = packed(&u8_archive(&[(b"map", &packed(b"old map")), (b"text", b"old text")]));
    let scratch = Scratch::with(&[
        ("game/d/stage.szs", &stage),
        ("game/note.szs", &packed(b"note")),
        ("game/plain", b"plain"),
    ]);
    scratch.output("lzunpack game -O work", b"");
    scratch
}

#[test]
fn only_what_changed_is_listed_and_written() {
    let scratch = game();
    assert_eq!(scratch.files("work"), ["d/stage.szs/map", "d/stage.szs/text", "note.szs", "plain"]);
    scratch.write("work/d/stage.szs/map", b"new map");
    scratch.write("work/extra", b"extra");
    scratch.write("work/.DS_Store", b"");
    ["work/plain", "work/d/stage.szs/text"]
        .into_iter()
        .for_each(|name| fs::remove_file(scratch.path(name)).unwrap());
    let changes =
        [("d/stage.szs/map", "modified"), ("d/stage.szs/text", "removed"), ("extra", "added")];
    assert_eq!(
        scratch.json("lzrepack -l work --like game"),
        changes.map(|(file, change)| json!({"file": file, "change": change}))
    );
    scratch.says("lzrepack work --like game -O mod", 0, "text: removed");
    assert_eq!(scratch.files("mod"), ["d/stage.szs", "extra"]);
    assert_eq!(
        scratch.output("unyaz0", &scratch.output("unarc -c mod/d/stage.szs", b"")),
        b"new map"
    );
    scratch.output("lzrepack -qf --all work --like game -O mod", b"");
    assert_eq!(scratch.files("mod"), ["d/stage.szs", "extra", "note.szs", "plain"]);
}

#[test]
fn a_file_counts_as_a_folder_that_holds_only_it() {
    let scratch = game();
    scratch.output("lzunpack game/note.szs", b"");
    scratch.says("lzunpack game/note.szs", 1, "exists (use -f");
    scratch.write("game/note.szs.d/note.szs", b"edited");
    scratch.output("lzrepack game/note.szs.d --like game/note.szs -O mod", b"");
    assert_eq!(scratch.output("unyaz0 mod/note.szs", b""), b"edited");
}

#[test]
fn a_file_that_is_already_packed_is_taken_as_it_is() {
    let scratch = game();
    let archive = u8_archive(&[(b"other", b"other")]);
    fs::remove_dir_all(scratch.path("work/d/stage.szs")).unwrap();
    for (new, expected) in
        [(packed(&archive), packed(&archive)), (archive.clone(), scratch.output("yaz0", &archive))]
    {
        scratch.write("work/d/stage.szs", &new);
        scratch.output("lzrepack -f work --like game -O mod", b"");
        assert_eq!(scratch.read("mod/d/stage.szs"), expected);
    }
    scratch.write("work/d/stage.szs", &packed(&archive)[..30]);
    scratch.says("lzrepack -f work --like game -O mod", 1, "stage.szs: input ends at");
    scratch.write("work/d/stage.szs", &scratch.read("game/d/stage.szs"));
    assert!(scratch.json("lzrepack -l work --like game").is_empty());
}

#[test]
fn what_cannot_be_put_back_stays_a_file_with_one_warning() {
    let banner =
        [vec![0; 0x40], b"IMET".into(), vec![0; 0x5BC], u8_archive(&[(b"a", b"1")])].concat();
    let deep = (0..17).fold(b"core".to_vec(), |inner, _| sarc(&[(b"m", &inner)], true));
    let cases = [
        (banner, "a Wii banner"),
        (sarc(&[(b"m", b"1"), (b"m", b"2")], true), "two members are called m"),
        (sarc(&[(b"m", b"1"), (b"m/n", b"2")], true), "would have one name here"),
        (sarc(&[(b"../m", b"1")], true), "leads out of the folder"),
        (packed(b"cut short")[..20].into(), "input ends"),
        ([packed(b"first"), packed(&[1; 9999])].concat(), "more bytes follow"),
        (deep, "limit of 16 layers"),
    ];
    for (bytes, words) in cases {
        let scratch = Scratch::with(&[("game/a", &bytes)]);
        scratch.says("lzunpack game -O work", 0, words);
        assert_eq!(scratch.files("work").len(), 1);
        scratch.output("lzrepack --all work --like game -O all", b"");
        assert_eq!(scratch.read("all/a"), bytes);
    }
}

#[test]
fn one_bad_file_costs_one_line_and_the_rest_are_done() {
    let scratch = game();
    scratch.write("work/note.szs", b"edited");
    scratch.write("work/d/stage.szs/\u{1F600}", b"");
    scratch.says(
        "lzrepack work --like game -O mod",
        1,
        "stage.szs: member \u{1F600}: the name cannot be stored",
    );
    assert_eq!(scratch.files("mod"), ["note.szs"]);
}

#[test]
fn neither_writes_inside_what_it_reads() {
    let scratch = game();
    scratch.write("work/note.szs", b"edited");
    let before = scratch.files("");
    for line in [
        "lzunpack game -O game/out",
        "lzunpack -f game/note.szs -O game",
        "lzrepack work --like game -O work/out",
        "lzrepack -f work --like game -O work/../game",
    ] {
        scratch.says(line, 1, "which is being read");
    }
    assert_eq!((scratch.files(""), scratch.read("game/note.szs")), (before, packed(b"note")));
}

#[test]
fn a_ready_made_file_that_is_unlike_the_original_earns_a_warning() {
    let scratch = game();
    let archive = u8_archive(&[(b"other", b"other")]);
    fs::remove_dir_all(scratch.path("work/d/stage.szs")).unwrap();
    for (new, words) in [
        (b"junk".to_vec(), "it is not a U8 archive"),
        (packed(&sarc(&[(b"m", b"1")], true)), "it is not a U8 archive"),
        (
            scratch.output("yaz0 --variant yay0", &archive),
            "yay0, alignment 0x0, where the original",
        ),
        (scratch.output("yaz0 --alignment 64", &archive), "alignment 0x40, where the original"),
        (scratch.output("nlz", &archive), "a stream that the original lacks: lz10"),
    ] {
        scratch.write("work/d/stage.szs", &new);
        scratch.says("lzrepack -f work --like game -O mod", 0, words);
    }
}

#[test]
fn likely_slips_earn_a_warning() {
    let scratch = game();
    scratch.says("lzrepack work --like game/note.szs -O one", 0, "the rest count as new");

    scratch.write("work/note.szs", b"edited");
    scratch.output("lzrepack work --like game -O mod", b"");
    scratch.write("work/note.szs", b"note");
    scratch.says("lzrepack -f work --like game -O mod", 0, "note.szs: it is left from");

    scratch.write("work/d/copy.szs/map", b"map");
    scratch.says("lzrepack work --like game -O copy", 0, "copy.szs: it is new, so");
}

/// LZ11 that decodes to a little over 1 GiB of zeros.
fn over_a_gibibyte() -> Vec<u8> {
    const GROUPS: usize = 2040;
    const LONGEST: usize = 0x1_0110;
    let longest_match = [0x1F, 0xFF, 0xF0, 0x00];
    let size = 1 + LONGEST * (7 + 8 * GROUPS);
    let first_group = [&[0x7F, 0][..], &longest_match.repeat(7)].concat();
    let group = [&[0xFF][..], &longest_match.repeat(8)].concat();
    [&[0x11, 0, 0, 0], &(size as u32).to_le_bytes()[..], &first_group, &group.repeat(GROUPS)]
        .concat()
}

#[test]
fn a_stream_over_the_limit_is_an_error_and_never_a_plain_file() {
    let bare = over_a_gibibyte();
    for stream in [[b"LZ77", &bare[..]].concat(), bare] {
        let scratch = Scratch::with(&[("game/a", &stream), ("work/a", b"edited")]);
        scratch.says("lzunpack game -O out", 1, "a: it expands past the limit");
        scratch.says("lzrepack work --like game -O out", 1, "a: it expands past the limit");
        assert_eq!(scratch.files("out"), [""; 0]);
    }
}

#[test]
fn an_edited_file_over_the_limit_is_blamed_and_not_its_original() {
    let scratch = Scratch::with(&[("game/a", &packed(b"old")), ("work/a", &over_a_gibibyte())]);
    let run = scratch.says("lzrepack work --like game -O out", 1, "it expands past the limit");
    assert!(run.get_output().stderr.starts_with(b"lzrepack: work"));
}

#[test]
fn a_header_that_only_claims_a_huge_size_is_not_over_the_limit() {
    let plain = &over_a_gibibyte()[..40];
    let damaged = [b"LZ77", plain].concat();
    let archive = sarc(&[(b"damaged", &damaged), (b"plain", plain)], true);
    let scratch = Scratch::with(&[("game/a", &archive)]);
    scratch.says("lzunpack game -O work", 0, "damaged: stays a file");
    assert_eq!([scratch.read("work/a/damaged"), scratch.read("work/a/plain")], [&damaged, plain]);
}
