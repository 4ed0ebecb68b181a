//! `lzunpack -l`, `-c`, `--only` and `--keep`, and the counts at the end of a run.

use serde_json::json;

use super::{REPACK, changed, messages};
use crate::packed;
use crate::scratch::Scratch;
use crate::support::archives::{sarc, u8_archive};

const ALL: [&str; 5] = [
    "Stage/a.szs/inner.szs/fr.msbt",
    "Stage/a.szs/text/en.msbt",
    "Stage/a.szs/text.bin",
    "Stage/b.szs/model",
    "readme",
];

fn game() -> Scratch {
    let inner = packed(&u8_archive(&[(b"fr.msbt", b"fr")]));
    let a = sarc(&[(b"text.bin", b"bin"), (b"text/en.msbt", b"en"), (b"inner.szs", &inner)], true);
    Scratch::with(&[
        ("game/Stage/a.szs", &packed(&a)),
        ("game/Stage/b.szs", &packed(&sarc(&[(b"model", b"model")], true))),
        ("game/readme", b"hello"),
    ])
}

fn listed(scratch: &Scratch, options: &str) -> Vec<String> {
    let lines = scratch.json(&format!("lzunpack -l game {options}"));
    lines.iter().map(|line| line["file"].as_str().unwrap().into()).collect()
}

#[test]
fn the_listing_and_the_bytes_are_those_of_the_tree_in_sorted_order() {
    let scratch = game();
    let lines = scratch.json("lzunpack -l game");
    let joined = scratch.output("lzunpack -c game", b"");
    assert_eq!(scratch.files("").len(), 3);
    scratch.output("lzunpack game -O work", b"");
    let files = ALL.map(|name| scratch.read(format!("work/{name}")));
    assert_eq!((joined, lines.len()), (files.concat(), ALL.len()));
    for ((line, name), bytes) in lines.iter().zip(ALL).zip(files) {
        let crc32 = format!("{:08x}", crc32fast::hash(&bytes));
        let layers = &line["layers"];
        assert_eq!(
            *line,
            json!({"file": name, "size": bytes.len(), "crc32": crc32, "layers": layers})
        );
    }
    assert_eq!(lines[0]["layers"], json!(["yaz0", "sarc", "yaz0", "u8"]));
    assert_eq!(lines[4]["layers"], json!([]));
}

#[test]
fn the_order_does_not_depend_on_the_threads() {
    let scratch = Scratch::with(&[]);
    for number in 0..300 {
        let text = number.to_string().repeat(number % 7 * 999);
        scratch.write(format!("game/{number}"), &packed(&sarc(&[(b"m", text.as_bytes())], true)));
    }
    for option in ["-l", "-c"] {
        let output = |jobs| scratch.output(&format!("lzunpack {option} -j{jobs} game"), b"");
        assert!(output(1) == output(5));
    }
}

#[test]
fn only_takes_the_matches_or_the_whole_files_that_hold_them() {
    let scratch = game();
    assert_eq!(listed(&scratch, "--only *.msbt"), ALL[..2]);
    assert_eq!(scratch.output("lzunpack -c game --only readme --only inner.szs", b""), b"frhello");
    scratch.output("lzunpack game --only fr.msbt -O work", b"");
    assert_eq!(scratch.files("work"), [ALL[0], ALL[2], ALL[1]]);

    scratch.write(format!("work/{}", ALL[0]), b"salut");
    scratch.output("lzunpack game --only Stage/b.szs -O work", b"");
    scratch.output(REPACK, b"");
    assert_eq!(scratch.files("mod"), ["Stage/a.szs"]);
}

#[test]
fn a_pattern_that_matches_nothing_in_any_source_is_an_error() {
    let scratch = game();
    scratch.says("lzunpack game --only *.none -O work", 1, "game: no file matches *.none");
    assert!(!scratch.path("work").exists());
    scratch.says("lzunpack -c game --only readme --only none", 1, "matches none").stdout("hello");
    assert_eq!(scratch.output("lzunpack -c game/readme game/Stage --only model", b""), b"model");
    scratch.says("lzunpack -c game/readme game/Stage --only none", 1, "matches none");
    scratch.says("lzunpack -l game --keep none", 0, "no file matches none");
    scratch.says("lzunpack -l game --only [a", 2, "is not a glob");
}

#[test]
fn a_pattern_that_starts_with_a_folder_spares_the_rest() {
    let scratch = game();
    scratch.write("game/Other/cut.szs", &packed(b"cut short")[..20]);
    scratch.says("lzunpack -l game --only model", 0, "cut.szs: stays a file");
    assert_eq!(listed(&scratch, "--only Stage/*/model"), [ALL[3]]);
}

#[test]
fn kept_files_stay_as_they_are_stored_and_go_back() {
    let scratch = game();
    scratch.output("lzunpack game --keep inner.szs --keep Stage/b.* -O work", b"");
    assert_eq!(scratch.read("work/Stage/b.szs"), scratch.read("game/Stage/b.szs"));
    assert!(scratch.read("work/Stage/a.szs/inner.szs").starts_with(b"Yaz0"));
    assert_eq!(changed(&scratch), [""; 0]);
    let kept = scratch.json("lzunpack -l game --keep inner.szs --only inner.szs");
    assert_eq!(kept[0]["layers"], json!(["yaz0", "sarc"]));
}

#[test]
fn a_run_ends_with_a_line_for_each_format_that_stayed_closed() {
    let scratch = game();
    let gzip = b"\x1F\x8B\x08 stream";
    scratch.write("game/a", &packed(&sarc(&[(b"1.gz", gzip), (b"2.gz", gzip)], true)));
    scratch.write("game/b.gz", gzip);
    scratch.write("game/c.fa", b"XFSA");
    scratch.write("game/d.png", b"\x89PNG");
    for name in ["game/e", "game/f"] {
        scratch.write(name, &packed(b"cut short")[..20]);
    }
    let said = messages(&scratch, "lzunpack game -O work", 0);
    let starts = [
        "warning: game/e: stays a file",
        "warning: game/f: stays a file",
        "3 files stayed closed (gzip), such as game/a/1.gz: ",
        "1 file stayed closed (xfsa)",
        "2 files stayed closed (yaz0)",
    ];
    assert!(said.len() == 5 && said.iter().zip(starts).all(|(a, b)| a.starts_with(b)), "{said:?}");
    assert!(
        messages(&scratch, "lzunpack -v game -O work", 0)
            .contains(&"opened 3 sarc, 1 u8, 4 yaz0".into())
    );

    let closed =
        |name| scratch.json(&format!("lzunpack -ql game --only /{name}"))[0]["closed"].clone();
    assert!(closed("b.gz").as_str().unwrap().contains("gzip") && closed("d.png").is_null());
    assert!(closed("e").as_str().unwrap().starts_with("input ends"));
}
