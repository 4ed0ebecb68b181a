//! Packing a real archive again after a small edit, beside packing the same content afresh.

use std::fs;
use std::path::Path;
use std::process::Command;

use gamelz::archive;

use crate::files::{self, Sample};
use crate::measure::{race, row, speedup, table};
use crate::process::{run, scratch, tool};
use crate::support::codec::YAZ0;

const ADDED: &[u8] = b"an edit of about forty bytes, inserted. ";
/// Several, since one core is not always left in peace.
const HEATS: usize = 3;

pub fn report(samples: &[Sample]) {
    let is_large_archive = |sample: &&Sample| {
        sample.variant == "yaz0"
            && sample.plain.len() >= 1_000_000
            && archive::is_archive(&sample.plain)
    };
    let archives: Vec<_> = samples.iter().filter(is_large_archive).collect();
    if archives.len() < 2 {
        return;
    }
    table(&[
        "Edited",
        "MB",
        "Growth",
        "Patch",
        "`--like`, speed",
        "`lzrepack`, time",
        "Unrelated, time",
    ]);
    for (sample, other) in archives.iter().zip(archives.iter().cycle().skip(1)) {
        measure(sample, other);
    }
}

/// Inserts a few bytes in the middle one of the files under `tree`.
fn edit(tree: &Path) {
    let is_large =
        |path: &Path| path.metadata().is_ok_and(|file| file.is_file() && file.len() > 200);
    let paths: Vec<_> = files::paths(tree).filter(|path| is_large(path)).collect();
    let path = &paths[paths.len() / 2];
    let old = fs::read(path).unwrap();
    fs::write(path, [&old[..100], ADDED, &old[100..]].concat()).unwrap();
}

/// `other` is an unrelated file to be like.
fn measure(sample: &Sample, other: &Sample) {
    let scratch = scratch();
    let folder = scratch.path();
    fs::write(folder.join("old"), &sample.packed).unwrap();
    fs::write(folder.join("other"), &other.packed).unwrap();
    run(tool("lzunpack"), &["-q", "old", "-O", "work"], folder);
    edit(&folder.join("work"));
    let repack =
        |_| run(tool("lzrepack"), &["-qf", "-j1", "work", "--like", "old", "-O", "mod"], folder);
    repack(0);
    let new = fs::read(folder.join("mod/old")).unwrap();
    fs::write(folder.join("plain"), YAZ0.decode(&new).unwrap()).unwrap();

    let encode = |like: &'static [&str]| {
        move |_| run(tool("yaz0"), &[&["-qc", "-j1", "plain"], like].concat(), folder)
    };
    let [afresh, like, repacked, unrelated] = race(
        HEATS,
        [&encode(&[]), &encode(&["--like", "old"]), &repack, &encode(&["--like", "other"])],
    );
    let patch = Command::new("xdelta3")
        .args(["-e", "-c", "-s", "old", "mod/old"])
        .current_dir(folder)
        .output();
    row(&[
        &format!("`{}`", sample.path.file_name().unwrap().display()),
        &format!("{:.1}", sample.plain.len() as f64 / 1e6),
        &format!("{:+}", new.len() as i64 - sample.packed.len() as i64),
        &patch.map_or("-".into(), |patch| patch.stdout.len().to_string()),
        &speedup(like, afresh),
        &speedup(afresh, repacked),
        &speedup(afresh, unrelated),
    ]);
}
