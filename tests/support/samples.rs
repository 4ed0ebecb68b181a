//! The files in `samples/`, which also seed the fuzzers.

use gamelz::{Level, lxp, lz77, lzss, yaz0};

use super::{archives, cell, ds, island};

pub const GREETING: &[u8] = b"Unpack it, change it, pack it up again.\n\
    Unpack it, change it back, pack it up again.\n\
    If you can read this, it unpacked.\n";

/// Names and bytes. `Original` is the level whose output can never change.
pub fn samples() -> Vec<(&'static str, Vec<u8>)> {
    let level = Level::Original;
    let map = lz77::encode(&island::island().bytes(), level).unwrap();
    let course = archives::u8_archive(&[
        (b"hello.txt", GREETING),
        (b"laps/count.txt", b"3\n"),
        (b"ghosts/", b""),
    ]);
    vec![
        ("course.szs", yaz0::encode(&course, level).unwrap()),
        ("demo.nds", ds::demo::rom()),
        ("hello.lxp", lxp::encode(GREETING, level).unwrap()),
        ("hello.lzs", lzss::encode(GREETING, level).unwrap()),
        ("hello.szs", yaz0::encode(GREETING, level).unwrap()),
        ("island.mpd", map),
        ("robot.mdl", lz77::encode(&cell::robot().bytes(), level).unwrap()),
        ("slime.spranm", lz77::encode(&cell::slime().bytes(), level).unwrap()),
    ]
}
