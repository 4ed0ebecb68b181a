use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use crate::scratch::Scratch;
use crate::{folder, for_each_archive, read};

pub fn unedited() {
    for_each_archive(|row, scratch| {
        scratch.output("unarc -q input -O out", b"");
        assert!(
            scratch.output("mkarc out --like input", b"") == scratch.read("input"),
            "{}",
            row["file"]
        );
    });
}

/// The rules that an independent checker finds broken, without the offsets that an edit moves.
fn problems(scratch: &Scratch, name: &str) -> BTreeSet<String> {
    let checker = folder().unwrap().join("check-archive");
    let output = Command::new("python3").arg(checker).arg(scratch.path(name)).output().unwrap();
    assert!(output.stderr.is_empty(), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines()
        .map(|line| line.split_once(": ").unwrap().1.split(" but is at").next().unwrap().into())
        .collect()
}

pub fn edited() {
    for_each_archive(|row, scratch| {
        let file = &row["file"];
        scratch.output("unarc -q input -O out", b"");
        scratch.write("plain", &scratch.output("mkarc out --like input --plain", b""));
        let (before, names) = (problems(scratch, "plain"), scratch.files("out"));
        let Some(first) = names.first() else { return };
        let check = |edit: &str| {
            scratch.output("mkarc -qf out --like plain -o new", b"");
            let new: Vec<_> = problems(scratch, "new").difference(&before).cloned().collect();
            assert!(new.is_empty(), "{file} after {edit}: {new:?}");
            assert_eq!(scratch.json("unarc new").len(), scratch.files("out").len(), "{file}");
        };
        scratch.write(
            format!("out/{first}"),
            &[scratch.read(format!("out/{first}")), vec![1; 37]].concat(),
        );
        check("a resize");
        scratch.write(format!("out/{first}.new"), b"added");
        check("an addition");
        fs::remove_file(scratch.path(format!("out/{}", names[names.len() / 2]))).unwrap();
        check("a removal");

        let format =
            scratch.json("lzscan --identify plain")[0]["kind"].as_str().unwrap().to_owned();
        scratch.output(&format!("mkarc -f out --format {format} -o new"), b"");
        let new = problems(scratch, "new");
        assert!(new.is_empty() || format == "narc", "{file} from nothing: {new:?}");
    });
}

pub fn whole() {
    let (scratch, root) = (Scratch::with(&[]), std::path::absolute(folder().unwrap()).unwrap());
    let run = |line: &str| _ = scratch.command(line).arg(&root).assert().success().stderr("");
    run("lzunpack -q -O work");
    run("lzrepack work -O mod --like");
    assert_eq!(scratch.files("mod"), [""; 0]);
    run("lzrepack work --all -O all --like");
    let names = scratch.files("all");
    assert_eq!(names, scratch.files(root.to_str().unwrap()));
    names
        .iter()
        .for_each(|name| assert!(scratch.read(format!("all/{name}")) == read(name), "{name}"));

    // The member with the most archives around it, going by their extensions.
    let depth = |name: &&String| {
        names
            .iter()
            .find(|top| name.starts_with(&format!("{top}/")))
            .map(|top| name[top.len()..].matches('.').count())
    };
    let unpacked = scratch.files("work");
    let deepest =
        unpacked.iter().filter(|name| !name.starts_with("switch/")).max_by_key(depth).unwrap();
    scratch.write(format!("work/{deepest}"), b"edited");
    run("lzrepack work -O mod --like");
    let [changed] = &scratch.files("mod")[..] else { panic!("one file changes") };
    scratch.output("lzunpack mod -O again", b"");
    assert_eq!(scratch.read(format!("again/{deepest}")), b"edited");
    let [old, new] = [read(changed), scratch.read(format!("mod/{changed}"))]
        .map(|file| gamelz::format::decode(&file).unwrap_or(file));
    let [old, new] = [&old, &new].map(|bytes| gamelz::archive::parse(bytes).unwrap().members);
    assert_eq!(old.iter().zip(&new).filter(|(old, new)| old.data != new.data).count(), 1);
}

/// The plain members of a NARC stay as they are, and every true container still opens.
pub fn lookalikes() {
    let scratch = Scratch::with(&[("game/a.narc", &read("trees/hgss-a209.narc"))]);
    let lines = scratch.json("lzunpack -l game");
    assert!(lines.iter().all(|line| line["layers"] == serde_json::json!(["narc"])));

    for row in super::rows("streams.tsv").iter().filter(|row| row["tool"] == "unlxp") {
        let size: u64 = row["decoded_size"].parse().unwrap();
        let scratch = Scratch::with(&[("game/a.lxp", &read(&row["file"]))]);
        let line = &scratch.json("lzunpack -ql game")[0];
        assert!(size == 0 || line["layers"][0] == "lxp", "{}", row["file"]);
    }
}

pub fn galaxy_without_a_spare_flag_byte() {
    let file = read("trees/FlagKoopaB.arc");
    let plain = gamelz::format::decode(&file).unwrap();
    assert!(gamelz::format::encode_like(&plain, &file, gamelz::Level::Original) == Ok(file));
}
