//! GameCube discs through the tools.

#[cfg(target_os = "linux")]
mod large;

use std::fs;

use gamelz::{archive, yaz0};

use crate::packed;
use crate::scratch::Scratch;
use crate::support::archives::rarc;
use crate::support::data::noise;
use crate::support::gamecube::disc::Disc;
use crate::support::gamecube::fields::{file, file_range};

const COURSE_START: usize = 0x8000;

/// A disc with a compressed archive, and large enough to be mapped.
fn game() -> Vec<u8> {
    let course = packed(&rarc(&[(b"laps.txt", b"3\n")]));
    let entries =
        [("course.szs", COURSE_START, course.len()), ("empty/", 0, 0), ("movie", 0x8400, 600_000)];
    let mut disc = Disc::with_entries(1 << 20, &entries).bytes();
    disc[COURSE_START..][..course.len()].copy_from_slice(&course);
    disc
}

#[test]
fn a_disc_comes_apart_and_goes_back() {
    let disc = game();
    let scratch = Scratch::with(&[("x.iso", &disc)]);
    scratch.output("lzunpack x.iso -O work", b"");
    assert!(scratch.read("work/x.iso/files/movie") == file(&disc, "movie"));
    assert!(scratch.path("work/x.iso/files/empty").is_dir());
    scratch.output("lzrepack --all work --like x.iso -O same", b"");
    assert!(scratch.read("same/x.iso") == disc);

    scratch.output("unarc x.iso -O stored", b"");
    assert_eq!(scratch.read("stored/files/course.szs"), file(&disc, "course.szs"));
    scratch.output("mkarc -w stored --like x.iso", b"");
    assert!(scratch.read("stored.iso") == disc);
    scratch.says("mkarc -c stored --format gcm", 2, "gcm");
}

#[test]
fn an_edit_in_an_archive_on_the_disc_brings_the_table_along() {
    let scratch = Scratch::with(&[("x.iso", &game())]);
    scratch.output("lzunpack x.iso -O work", b"");
    let laps = scratch.files("work").into_iter().find(|name| name.ends_with("laps.txt")).unwrap();
    scratch.write(format!("work/{laps}"), &noise(2, 5000));
    let listed = scratch.run("lzrepack -l work --like x.iso").success();
    let lines = String::from_utf8_lossy(&listed.get_output().stdout).into_owned();
    assert!(lines.lines().count() == 2 && lines.contains("x.iso/sys/fst.bin"), "{lines}");

    scratch.says("lzrepack work --like x.iso -O mod", 0, "sys/fst.bin: it is updated");
    let new = scratch.read("mod/x.iso");
    let course = yaz0::decode(file(&new, "course.szs")).unwrap();
    assert_eq!(archive::parse(&course).unwrap().members[0].data, noise(2, 5000));
    assert_eq!(file_range(&new, "course.szs").start % 0x8000, 0);
    assert!(new.len() == game().len() && file(&new, "movie") == file(&game(), "movie"));
}

#[test]
fn lzscan_identifies_a_disc_and_finds_its_streams() {
    let scratch = Scratch::with(&[("x.iso", &game())]);
    assert_eq!(scratch.json("lzscan --identify x.iso")[0]["kind"], "gcm");
    assert_eq!(scratch.json("lzscan x.iso")[0]["offset"], COURSE_START);
}

#[test]
fn every_tool_names_an_image_that_stays_closed_and_what_to_do_with_it() {
    let disc = game();
    let with = |at: usize, bytes: &[u8]| [&disc[..at], bytes, &disc[at + bytes.len()..]].concat();
    for (mut image, name, advice) in [
        (with(0, b"RVZ\x01"), "RVZ", "dolphin-tool convert"),
        (with(0, b"WIA\x01"), "WIA", "dolphin-tool convert"),
        (with(0, b"\x01\xC0\x0B\xB1"), "GCZ", "dolphin-tool convert"),
        (with(0, b"CISO"), "CISO", "nodtool convert"),
        (with(0, b"WBFS"), "WBFS", "wit extract"),
        (with(0x18, b"\x5D\x1C\x9E\xA3"), "Wii", "wit extract"),
    ] {
        // None of these has the GameCube's magic there.
        image[0x1C..0x20].fill(0);
        let scratch = Scratch::with(&[("x", &image), ("folder/a", b""), ("tree/x/a", b"")]);
        for (line, code) in [
            ("lzunpack x -O out", 0),
            ("lzrepack -l folder --like x", 0),
            ("lzrepack -l tree --like x", 1),
            ("unarc x", 1),
            ("mkarc -c folder --like x", 1),
            ("lzscan x", 0),
        ] {
            scratch.says(line, code, name).stderr(predicates::str::contains(advice));
        }
        assert!(scratch.read("out/x") == image);
    }
}

#[test]
fn a_cut_image_stays_a_file() {
    let scratch = Scratch::with(&[("x.iso", &game()[..0x9000])]);
    scratch.says("lzunpack x.iso -O work", 0, "cut short");
    assert!(fs::metadata(scratch.path("work/x.iso")).unwrap().is_file());
    scratch.says("unarc x.iso", 1, "cut short");
}
