//! What changes when a standard stream is a terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::packed;
use crate::scratch::Scratch;
use crate::support::cell::tiny_map;
use crate::support::data::noise;

/// The side of a terminal that a person sees.
pub struct Terminal(File);

impl Terminal {
    /// Starts a run with all three streams on a terminal, but for what `adjust` changes.
    pub fn start(mut command: Command, adjust: impl FnOnce(&mut Command)) -> (Child, Self) {
        let screen =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
        let name = ptsname(&screen, []).unwrap().into_string().unwrap();
        let open = || File::options().read(true).write(true).open(&name).unwrap();
        adjust(command.env("TERM", "xterm").stdin(open()).stdout(open()).stderr(open()));
        (command.spawn().unwrap(), Self(screen.into()))
    }

    /// Gives the run's status and the screen.
    pub fn finish(mut self, mut child: Child) -> (i32, String) {
        let mut text = Vec::new();
        // The read ends in an error once the other side is closed.
        let _ = self.0.read_to_end(&mut text);
        (child.wait().unwrap().code().unwrap(), String::from_utf8_lossy(&text).replace('\r', ""))
    }
}

fn at_terminal(command: Command, adjust: impl FnOnce(&mut Command)) -> (i32, String) {
    let (child, terminal) = Terminal::start(command, adjust);
    terminal.finish(child)
}

#[test]
fn files_are_written_beside_their_inputs_and_named() {
    let scratch = Scratch::with(&[("a.szs", &packed(b"abc")), ("map", &tiny_map().bytes())]);
    let run = |line| at_terminal(scratch.process(line), |_| ());
    assert_eq!(run("unyaz0 a.szs"), (0, "unyaz0: a.szs: wrote a.szs.raw\n".into()));
    assert_eq!(run("cellrender -q map"), (0, String::new()));
    assert_eq!(scratch.files(""), ["a.szs", "a.szs.raw", "map", "map.png"]);
    assert!(run("cellinfo map").1.starts_with("{\n  \"file\": \"map\",\n"));
}

#[test]
fn binary_data_crosses_a_terminal_only_when_forced() {
    let scratch = Scratch::with(&[("a", &packed(b"abc"))]);
    let run = |line| at_terminal(scratch.process(line), |_| ());
    for line in ["unyaz0 -c a", "unyaz0", "unyaz0 -o out", "yaz0", "unarc -c a", "lzscan"] {
        let (status, screen) = run(line);
        assert!(status == 2 && screen.contains("a terminal: "), "{line}: {screen}");
    }
    let redirected =
        at_terminal(scratch.process("unyaz0"), |command| _ = command.stdin(Stdio::null()));
    assert!(redirected.1.contains("will not write binary data"));
    assert_eq!(run("unyaz0 -cf a"), (0, "abc".into()));
    assert_eq!(scratch.files(""), ["a"]);
}

#[test]
fn work_that_lasts_shows_its_progress() {
    let (scratch, stream) = (Scratch::with(&[]), packed(&noise(1, 600_000)));
    let (reader, mut writer) = std::io::pipe().unwrap();
    let feeder = std::thread::spawn(move || {
        // This is more than a pipe holds, so the tool has started by the time it is written.
        writer.write_all(&stream[..500_000]).unwrap();
        std::thread::sleep(Duration::from_millis(600));
        writer.write_all(&stream[500_000..]).unwrap();
    });
    let (status, screen) =
        at_terminal(scratch.process("unyaz0 -t"), |command| _ = command.stdin(reader));
    feeder.join().unwrap();
    assert!(status == 0 && screen.contains("KiB"), "{screen:?}");
}

#[test]
fn lzunpack_says_what_it_opened_and_prints_no_bytes_unasked() {
    let scratch = Scratch::with(&[("a", &packed(b"abc"))]);
    let run = |line| at_terminal(scratch.process(line), |_| ());
    assert_eq!(run("lzunpack a"), (0, "lzunpack: opened 1 yaz0\n".into()));
    assert_eq!(run("lzunpack -c a").0, 2);
    assert_eq!(run("lzunpack -qcf a"), (0, "abc".into()));
}
