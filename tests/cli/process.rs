//! What a run must survive: a reader that leaves, signals, too little memory, and strangers.

use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use assert_cmd::assert::OutputAssertExt;
use rustix::process::{Pid, Signal, geteuid, kill_process};

use crate::packed;
use crate::scratch::{Scratch, tool_folder};
use crate::support::archives::sarc;
use crate::support::data::noise;

#[test]
fn files_are_still_written_when_the_reader_of_the_listing_leaves() {
    let scratch = Scratch::with(&[]);
    (0..40).for_each(|index| scratch.write(format!("d/{index}"), &packed(b"abc")));
    let (_, writer) = io::pipe().unwrap();
    scratch.process("lzscan -r d -O out").stdout(writer).assert().success().stderr("");
    assert_eq!(scratch.files("out").len(), 40);
}

#[test]
fn an_inherited_ignore_stays() {
    let (scratch, stream) = (Scratch::with(&[]), packed(&noise(1, 9000)));
    let script = format!(
        "trap '' INT TERM HUP QUIT; exec '{}' -o out",
        tool_folder().join("unyaz0").display()
    );
    let mut child = Command::new("bash")
        .args(["-c", &script])
        .current_dir(scratch.path(""))
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(&stream[..5000]).unwrap();
    let is_writing = |_| {
        std::thread::sleep(Duration::from_millis(10));
        !scratch.files("").is_empty()
    };
    assert!((0..3000).any(is_writing));
    [Signal::INT, Signal::TERM, Signal::HUP, Signal::QUIT]
        .into_iter()
        .for_each(|signal| kill_process(Pid::from_child(&child), signal).unwrap());
    stdin.write_all(&stream[5000..]).unwrap();
    drop(stdin);
    assert!(child.wait().unwrap().success() && scratch.files("") == ["out"]);
}

#[test]
fn an_encoder_without_the_memory_fails_that_input_and_goes_on() {
    let scratch = Scratch::with(&[("small", b"abc")]);
    std::fs::File::create(scratch.path("large")).unwrap().set_len(80 << 20).unwrap();
    let run = scratch.shell("ulimit -v 131072; yaz0 -j1 --best -w large small").assert();
    run.code(1).stderr("yaz0: large: out of memory\n");
    assert_eq!(scratch.files(""), ["large", "small", "small.szs"]);
}

#[test]
fn an_original_that_does_not_fit_in_memory_is_not_taken_for_a_plain_file() {
    let scratch = Scratch::with(&[("work/a", b"edited")]);
    let size = 8 + 100_000 * 8 * 273_u32;
    let matches = [&[0][..], &[0, 7, 0xFF].repeat(8)].concat().repeat(100_000);
    let header = [b"Yaz0", &size.to_be_bytes()[..], &[0; 8], b"\xFFabcdefgh"].concat();
    scratch.write("game/a", &[header, matches].concat());
    for (line, message) in [
        ("lzunpack -j1 game -O out", "lzunpack: game/a: out of memory\n"),
        ("lzrepack -j1 work --like game -O out", "lzrepack: work/a: out of memory\n"),
    ] {
        scratch.shell(&format!("ulimit -v 131072; {line}")).assert().code(1).stderr(message);
        assert_eq!(scratch.files("out"), [""; 0]);
    }
}

#[test]
fn a_plain_file_that_decodes_for_a_long_time_before_it_fails_needs_no_memory() {
    // LZ11: a size of 500 MiB, and matches for half of that.
    let start = [b"\x11\0\0\0", &(500_u32 << 20).to_le_bytes()[..], b"\0abcdefgh"].concat();
    let group = [&[0xFF][..], &[0x10, 0xFF, 0xF0, 7].repeat(8)].concat();
    let file = [start, group.repeat(7500)].concat();
    let scratch = Scratch::with(&[("film", &file)]);
    scratch.shell("ulimit -v 131072; lzunpack -j1 film -O out").assert().success().stderr("");
    assert!(scratch.read("out/film") == file);
}

#[test]
fn a_full_disk_leaves_no_part_of_a_file_or_of_an_archives_folder() {
    let archive = sarc(&[(b"small", b"1"), (b"large", &noise(1, 9000))], true);
    let scratch = Scratch::with(&[("game/archive", &archive), ("game/fine", b"2")]);
    let run = scratch.shell("ulimit -f 4; lzunpack game -O work").assert();
    run.code(1)
        .stderr("lzunpack: game/archive/large: cannot write work/archive/large: File too large\n");
    assert_eq!(scratch.files(""), ["game/archive", "game/fine", "work/fine"]);
}

#[test]
fn the_thread_that_writes_a_long_output_reports_a_full_disk_and_ends_with_its_reader() {
    let scratch = Scratch::with(&[("a", &packed(&vec![0; 4 << 20]))]);
    // In KiB: in the middle, and in the last piece.
    for limit in [2000, 4095] {
        let run = scratch.shell(&format!("ulimit -f {limit}; unyaz0 -j2 a -o out")).assert();
        run.code(1).stderr("unyaz0: a: cannot write out: File too large\n");
        assert_eq!(scratch.files(""), ["a"]);
    }
    let run = scratch.shell("unyaz0 -j2 a | head -c 2000000 | wc -c").assert();
    run.stdout(predicates::str::contains("2000000")).stderr("");
}

#[test]
fn force_writes_through_a_dangling_link() {
    let scratch = Scratch::with(&[("a", &packed(b"abc"))]);
    scratch
        .shell("mkdir d; ln -s target d/link; unyaz0 -f a -o d/link; test -L d/link")
        .assert()
        .success();
    assert_eq!(scratch.read("d/target"), b"abc");
}

#[test]
fn an_output_is_not_readable_by_a_group_that_could_not_read_its_input() {
    let scratch = Scratch::with(&[("a", &packed(b"abc"))]);
    let script =
        format!("cp '{}' .; chmod 777 .; chmod 640 a", tool_folder().join("unyaz0").display());
    scratch.shell(&script).assert().success();
    // Only root can set this up: the input's owner, who is not in its group.
    let mut command = Command::new(scratch.path("unyaz0"));
    if geteuid().is_root() {
        chown(scratch.path("a"), Some(65534), Some(4242)).unwrap();
        command.uid(65534).gid(65534);
    }
    command.args(["-w", "a"]).current_dir(scratch.path("")).assert().success();
    let [input, output] = ["a", "a.raw"].map(|name| scratch.path(name).metadata().unwrap());
    assert!(output.gid() == input.gid() || output.mode() & 0o040 == 0);
}
