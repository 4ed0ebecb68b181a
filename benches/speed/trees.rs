//! Whole folders and many small files, beside the programs that only copy them.

use std::cell::Cell;
use std::fs;
use std::path::Path;

use gamelz::archive;

use crate::files::Sample;
use crate::measure::{race, row, speedup, table};
use crate::process::{run, scratch, tool};

pub fn report(game: &Path, samples: &[Sample]) {
    let scratch = scratch();
    let (folder, runs) = (scratch.path(), Cell::new(0));
    // Each run fills a folder of its own, so that none pays for removing the last.
    let fresh = || format!("out/{}", runs.replace(runs.get() + 1));
    let compare = |what: &str, ours: &dyn Fn(&str), theirs: &dyn Fn(&str)| {
        fs::create_dir(folder.join("out")).unwrap();
        let [ours, theirs] = race(2, [&|_| ours(&fresh()), &|_| theirs(&fresh())]);
        row(&[what, &speedup(theirs, ours)]);
        fs::remove_dir_all(folder.join("out")).unwrap();
    };
    run("cp", &["-r", std::path::absolute(game).unwrap().to_str().unwrap(), "game"], folder);
    run("chmod", &["-R", "u+w", "game"], folder);
    let unpack = |out: &str| run(tool("lzunpack"), &["-q", "game", "-O", out], folder);
    let copy = |out: &str| run("cp", &["-r", "work", out], folder);
    unpack("work");

    table(&["Trees", "Ratio of times"]);
    compare("`lzunpack`, to `cp -r` of its result", &unpack, &copy);
    let look = |_: &str| run(tool("lzunpack"), &["-ql", "game"], folder);
    compare("`lzunpack -l`, to `lzunpack`", &look, &unpack);
    let disk = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let unpack_to_disk = |out: &str| unpack(disk.path().join(out).to_str().unwrap());
    compare("the same, where `lzunpack` writes to the disk", &look, &unpack_to_disk);
    let list = |_: &str| run(tool("lzrepack"), &["-l", "work", "--like", "game"], folder);
    compare("`lzrepack -l` of that tree, to the same `cp -r`", &list, &copy);

    let count =
        |sample: &&Sample| archive::parse(&sample.plain).map_or(0, |archive| archive.members.len());
    if let Some(largest) = samples.iter().max_by_key(count).filter(|sample| count(sample) > 0) {
        fs::write(folder.join("archive"), &largest.plain).unwrap();
        let extract = |out: &str| run(tool("unarc"), &["archive", "-O", out], folder);
        extract("members");
        run("tar", &["-cf", "archive.tar", "members"], folder);
        let untar = |out: &str| {
            fs::create_dir(folder.join(out)).unwrap();
            run(
                "tar",
                &["-xf", "archive.tar", "--no-same-owner", "--no-same-permissions", "-C", out],
                folder,
            );
        };
        compare(
            &format!("`unarc -O` of {} members, to `tar x`", count(&largest)),
            &extract,
            &untar,
        );
    }

    for (decoder, format) in [("unlzss", "lzss"), ("unlxp", "lxp")] {
        fs::create_dir(folder.join(format)).unwrap();
        let files = samples.iter().filter(|sample| sample.format.name() == format);
        let names: Vec<_> = files
            .enumerate()
            .map(|(index, sample)| {
                fs::write(folder.join(format!("{format}/{index}")), &sample.packed).unwrap();
                format!("{format}/{index}")
            })
            .collect();
        let decode = |operands: Vec<&str>, out: &str| {
            run(tool(decoder), &[&["-O", out], &operands[..]].concat(), folder)
        };
        let named = |out: &str| decode(names.iter().map(String::as_str).collect(), out);
        compare(
            &format!("`{decoder} -r -O`, to naming the same files"),
            &|out| decode(vec!["-r", format], out),
            &named,
        );
    }
}
