//! Boots `samples/demo.nds` in DeSmuME, before and after edits. `scripts/with-python` provides that.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::scratch::Scratch;
use crate::support::cell::read_png;
use crate::support::data::noise;
use crate::support::ds::demo;

const PICTURE: &str = "work/demo.nds/data/pictures.narc/title.xpm";

/// The five bits that the DS has of each pixel's red, green and blue.
type Screen = Vec<[u8; 3]>;

fn checked_in(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

fn with_sample() -> Scratch {
    Scratch::with(&[("samples/demo.nds", &fs::read(checked_in("samples/demo.nds")).unwrap())])
}

fn read_screen(png: &Path) -> Screen {
    let (size, pixels) = read_png(&fs::read(png).unwrap());
    assert_eq!(size, [256, 192]);
    pixels.into_iter().map(|[red, green, blue, _]| [red >> 3, green >> 3, blue >> 3]).collect()
}

fn boot(scratch: &Scratch, rom: &str) -> Screen {
    let script = format!("python3 \"$SCRIPT\" {rom} screen.png");
    scratch.shell(&script).env("SCRIPT", checked_in("scripts/screenshot.py")).assert().success();
    read_screen(&scratch.path("screen.png"))
}

/// The screen that shows this `xpm`.
fn showing(xpm: &[u8]) -> Screen {
    let strings = str::from_utf8(xpm).unwrap().split('"').skip(3).step_by(2);
    let (colours, rows): (Vec<_>, Vec<_>) = strings.partition(|string| string.contains(" c #"));
    let colour = |line: &str| {
        let channel = |at| u8::from_str_radix(&line[at..at + 2], 16).unwrap() >> 3;
        (line.as_bytes()[0], [5, 7, 9].map(channel))
    };
    let colours: HashMap<_, _> = colours.into_iter().map(colour).collect();
    let pixel = |at: usize| colours[&rows[at / 256 / 2].as_bytes()[at % 256 / 2]];
    (0..256 * 192).map(pixel).collect()
}

#[test]
#[ignore = "needs scripts/with-python"]
fn the_readmes_example_boots_and_shows_its_two_pictures() {
    let scratch = with_sample();
    let readme = fs::read_to_string(checked_in("README.md")).unwrap();
    let (_, example) = readme.split_once("```sh\ncargo install").unwrap();
    let commands: Vec<_> = example.lines().skip(1).take_while(|line| *line != "```").collect();
    scratch.shell(&commands.join("\n")).assert().success();

    let before = boot(&scratch, "samples/demo.nds");
    assert!(before == showing(demo::picture().as_bytes()));
    assert!(before == read_screen(&checked_in("docs/demo-before.png")));
    let after = boot(&scratch, "mod/demo.nds");
    assert!(after == showing(&scratch.read(PICTURE)) && after != before);
    assert!(after == read_screen(&checked_in("docs/demo-after.png")));
}

#[test]
#[ignore = "needs scripts/with-python"]
fn it_boots_with_every_table_and_file_moved() {
    let scratch = with_sample();
    scratch.output("lzunpack samples/demo.nds -O work", b"");
    let mut picture = scratch.read(PICTURE);
    let letters = picture.iter_mut().filter(|letter| **letter == b':');
    letters
        .zip(noise(1, 9999))
        .for_each(|(letter, choice)| *letter = b"o~^;=X"[usize::from(choice) % 6]);
    scratch.write(PICTURE, &picture);
    // The program has to grow past the secure area to push anything.
    let program = [scratch.read("work/demo.nds/arm9.bin"), vec![0; 0x5000]].concat();
    scratch.write("work/demo.nds/arm9.bin", &program);
    fs::remove_file(scratch.path("work/demo.nds/data/about.txt")).unwrap();
    scratch.write("work/demo.nds/data/new/large", &noise(2, 300_000));

    scratch.output("lzrepack -q work --like samples/demo.nds -O mod", b"");
    assert!(boot(&scratch, "mod/demo.nds") == showing(&picture));
}
