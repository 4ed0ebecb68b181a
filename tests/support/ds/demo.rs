//! `samples/demo.nds`: it reads an LZ10 picture out of a NARC in its file system, and shows it.

use std::fmt::Write;

use gamelz::{Level, nlz};

use super::super::archives;
use super::assembler::assemble;
use super::rom::{Rom, SECURE_AREA_HEAD, banner};

pub const WIDTH: i32 = 128;
pub const HEIGHT: i32 = 96;

/// The DS has five bits for each of red, green and blue.
const COLOURS: [(char, &str); 9] = [
    (' ', "70C0F8"),
    ('o', "F8E060"),
    ('~', "F8F8F8"),
    ('^', "8878B8"),
    (':', "58B848"),
    (';', "308838"),
    ('=', "D0A060"),
    ('X', "E04838"),
    ('+', "402830"),
];

/// Our name, in letters of five by seven.
const TITLE: [&str; 7] = [
    "                        X        ",
    "                        X        ",
    " XXXX  XXX  XXXX   XXX  X  XXXXX ",
    "X   X     X X X X X   X X     X  ",
    "X   X  XXXX X X X XXXXX X    X   ",
    " XXXX X   X X X X X     X   X    ",
    "    X  XXXX X X X  XXXX XX XXXXX ",
];
/// The tail of its first letter.
const DESCENDER: &str = " XXX";

pub fn rom() -> Vec<u8> {
    let picture = nlz::encode(picture().as_bytes(), Level::Original).unwrap();
    let archive = archives::narc(&[(b"title.xpm", &picture)]);
    let about = b"A sample of gamelz. It shows pictures.narc/title.xpm.\n";
    let program = assemble(include_str!("demo.s"));
    let rom = Rom {
        arm9: [&[0; SECURE_AREA_HEAD][..], &program].concat(),
        arm7: assemble("halt:\n b halt"),
        banner: banner(1),
        files: vec![("about.txt".into(), about.into()), ("pictures.narc".into(), archive)],
        is_trimmed: true,
        ..Rom::default()
    };
    rom.bytes()
}

/// XPM is a picture format that is also text, so anything can edit it.
pub fn picture() -> String {
    let mut xpm = String::from("/* XPM */\nstatic char *title[] = {\n");
    writeln!(xpm, "\"{WIDTH} {HEIGHT} {} 1\",", COLOURS.len()).unwrap();
    for (letter, colour) in COLOURS {
        writeln!(xpm, "\"{letter} c #{colour}\",").unwrap();
    }
    for y in 0..HEIGHT {
        writeln!(xpm, "\"{}\",", String::from_iter((0..WIDTH).map(|x| pixel(x, y)))).unwrap();
    }
    xpm + "};\n"
}

/// From the front to the back.
fn pixel(x: i32, y: i32) -> char {
    let is_within =
        |(cx, cy, radius): (i32, i32, i32)| (x - cx).pow(2) + (y - cy).pow(2) < radius.pow(2);
    let is_on_path = y > 76 && (x - 70 + (y - 76) / 2).abs() < 2 + (y - 76) / 3;
    let clouds = [(14, 14, 5), (21, 11, 7), (29, 14, 5), (62, 9, 4), (68, 8, 5), (74, 10, 3)];
    let peaks = [(28, 54), (58, 61), (104, 57)];
    match () {
        () if is_in_title(x, y) => 'X',
        () if is_in_title(x - 1, y - 1) => '+',
        () if is_on_path => '=',
        () if is_within((72, 196, 120)) => ':',
        () if is_within((10, 130, 60)) || is_within((124, 120, 52)) => ';',
        () if peaks.iter().any(|(px, py)| y - py > (x - px).abs() * 3 / 4) => '^',
        () if clouds.into_iter().any(is_within) && y < 17 => '~',
        () if is_within((110, 15, 9)) => 'o',
        () => ' ',
    }
}

fn is_in_title(x: i32, y: i32) -> bool {
    let (column, row) = ((x - 16).div_euclid(3) as usize, (y - 24).div_euclid(3) as usize);
    let line = TITLE.into_iter().chain([DESCENDER]).nth(row).unwrap_or_default();
    line.as_bytes().get(column) == Some(&b'X')
}
