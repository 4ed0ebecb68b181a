//! Repacking a DS ROM, beside copying it.

use std::fs;
use std::path::Path;

use crate::copy::{Job, places};
use crate::measure::{row, table};
use crate::process::{run, scratch, tool};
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

fn repack(folder: &Path) -> Job<'_> {
    let args = &["-q", "work", "--like", "game.nds", "-O", "out"];
    Job { folder, image: "game.nds", tool: "lzrepack", args }
}

pub fn report() {
    table(&["One edit in a 256 MiB ROM", "Time, to `cp`", "Peak MiB"]);
    for (place, folder) in places() {
        let folder = folder.path();
        // As in a game: thousands of small files, and one of sound.
        let mut random = Random::new(1);
        prepare(folder, (0..4000).map(|_| random.below(96 << 10)).chain([64 << 20]));
        assert_eq!(folder.join("game.nds").metadata().unwrap().len(), ROM_SIZE as u64);
        let [time, memory] = repack(folder).cells();
        row(&[&format!("4,001 files, {place}"), &time, &memory]);
    }

    table(&["One edit and one new file", "Microseconds for each file"]);
    for count in [15_000, 30_000, 60_000] {
        let scratch = scratch();
        let folder = scratch.path();
        prepare(folder, std::iter::repeat_n(100, count));
        fs::write(folder.join(EDITED).with_file_name("new.bin"), b"new").unwrap();
        let [ours, _] = repack(folder).times();
        row(&[&format!("{count} files"), &format!("{:.1}", 1e6 * ours / count as f64)]);
    }
}
