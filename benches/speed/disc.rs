//! Unpacking and repacking a whole GameCube disc, beside copying it.

use std::fs;
use std::path::Path;

use crate::copy::{Job, places};
use crate::measure::{row, table};
use crate::process::{run, tool};
use crate::support::data::{Random, noise};
use crate::support::gamecube::disc::{CAPACITY, Disc, STREAM_BLOCK};

/// It is followed by others, so it moves when it grows.
const EDITED: &str = "work/game.iso/files/00/0000.bin";

/// As in a game: thousands of small files, and a few films. They fill all but 20 MB.
fn disc() -> Disc {
    let mut random = Random::new(1);
    let mut disc = Disc::with_entries(CAPACITY, &[]);
    let sizes = (0..2000).map(|_| random.below(600_000)).chain([105_000_000; 8]);
    let mut end = 32 * STREAM_BLOCK;
    for (index, size) in sizes.enumerate() {
        let folder = format!("{:02}/", index / 100);
        if index % 100 == 0 {
            disc.entries.push((folder.clone(), 0, 0));
        }
        disc.entries.push((format!("{folder}{index:04}.bin"), end, size));
        end = (end + size).next_multiple_of(4);
    }
    disc
}

pub fn report() {
    table(&["A full disc of 2,008 files", "Time, to `cp`", "Peak MiB"]);
    for (place, folder) in places() {
        let folder = folder.path();
        write_through(&folder.join("game.iso"), &disc().bytes());
        let measure = |tool, args| {
            let [time, memory] = Job { folder, image: "game.iso", tool, args }.cells();
            row(&[&format!("`{tool}`, {place}"), &time, &memory]);
        };
        measure("lzunpack", &["-q", "game.iso", "-O", "out"]);

        run(tool("lzunpack"), &["-q", "game.iso", "-O", "work"], folder);
        write_through(&folder.join(EDITED), &noise(0, 1_000_000));
        measure("lzrepack", &["-q", "work", "--like", "game.iso", "-O", "out"]);
    }
}

/// The system would otherwise write the inputs to the disk while the tools are timed.
fn write_through(path: &Path, bytes: &[u8]) {
    fs::write(path, bytes).unwrap();
    run("sync", &[], ".".as_ref());
}
