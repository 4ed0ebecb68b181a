//! Repacking a DS ROM, beside copying it.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{row, seconds, speedup, table};
use crate::process::{peak_mebibytes, run, scratch, tool};
use crate::support::data::{Random, noise};
use crate::support::ds::rom::Rom;

const ROM_SIZE: usize = 256 << 20;
/// The first in the ROM, so that all the others move when it grows.
const EDITED: &str = "work/game.nds/data/000/00000.bin";

/// Writes `game.nds`, with files of these `sizes`, and unpacks it with one edit.
fn prepare(folder: &Path, sizes: impl Iterator<Item = usize>) {
    let file =
        |(index, size)| (format!("{:03}/{index:05}.bin", index / 300), noise(index as u64, size));
    let rom = Rom { files: sizes.enumerate().map(file).collect(), ..Rom::default() };
    fs::write(folder.join("game.nds"), rom.bytes()).unwrap();
    run(tool("lzunpack"), &["-q", "game.nds", "-O", "work"], folder);
    fs::write(folder.join(EDITED), noise(0, 100_000)).unwrap();
}

const REPACK: [&str; 6] = ["-q", "work", "--like", "game.nds", "-O", "mod"];

/// The best times of repacking and of `cp`. Neither pays for removing its last result.
fn times(folder: &Path) -> [f64; 2] {
    let mut best = [f64::MAX; 2];
    for _ in 0..7 {
        let repack = || run(tool("lzrepack"), &REPACK, folder);
        let copy = || run("cp", &["game.nds", "copy.nds"], folder);
        best = [best[0].min(seconds(repack)), best[1].min(seconds(copy))];
        fs::remove_dir_all(folder.join("mod")).unwrap();
        fs::remove_file(folder.join("copy.nds")).unwrap();
    }
    best
}

pub fn report() {
    table(&["One edit in a 256 MiB ROM", "Time, to `cp`", "Peak MiB beside the mapped ROM"]);
    let disk = || tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    for (place, folder) in [("in memory", scratch()), ("on the disk", disk())] {
        let folder = folder.path();
        // As in a game: thousands of small files, and one of sound.
        let mut random = Random::new(1);
        prepare(folder, (0..4000).map(|_| random.below(96 << 10)).chain([64 << 20]));
        assert_eq!(folder.join("game.nds").metadata().unwrap().len(), ROM_SIZE as u64);
        let [ours, copy] = times(folder);
        let peak = peak_mebibytes(Command::new(tool("lzrepack")).args(REPACK).current_dir(folder));
        let beside =
            peak.map_or("-".into(), |peak| format!("{:.0}", peak - (ROM_SIZE >> 20) as f64));
        row(&[&format!("4,001 files, {place}"), &speedup(copy, ours), &beside]);
    }

    table(&["One edit and one new file", "Microseconds for each file"]);
    for count in [15_000, 30_000, 60_000] {
        let scratch = scratch();
        let folder = scratch.path();
        prepare(folder, std::iter::repeat_n(100, count));
        fs::write(folder.join(EDITED).with_file_name("new.bin"), b"new").unwrap();
        let [ours, _] = times(folder);
        row(&[&format!("{count} files"), &format!("{:.1}", 1e6 * ours / count as f64)]);
    }
}
