use std::collections::BTreeMap;
use std::fs;
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gamelz::tree::{self, Cause, Closed, Options, Refusal, Report};
use gamelz::{ErrorKind, Level, archive, format};
use proptest::prelude::*;

use crate::deadline::Deadline;
use crate::support::archives::{BUILDERS, Entry, sarc};
use crate::support::codec::*;
use crate::support::data::{Random, mixed};

type Files = BTreeMap<String, Vec<u8>>;

fn files(folder: &Path) -> Files {
    let entries = walkdir::WalkDir::new(folder)
        .into_iter()
        .flatten()
        .filter(|entry| entry.file_type().is_file());
    entries
        .map(|file| {
            (
                file.relative_path().to_string_lossy().replace('\\', "/"),
                fs::read(file.path()).unwrap(),
            )
        })
        .collect()
}

fn text(random: &mut Random) -> Vec<u8> {
    [b"text ", &mixed(random.below(9999) as u64, random.below(900), 100)[..]].concat()
}

/// A random nesting of streams and archives, whose plain files are added to `leaves`.
fn nesting(random: &mut Random, path: &str, depth: usize, leaves: &mut Files) -> Vec<u8> {
    let mut bytes = if depth == 0 || random.below(4) == 0 {
        leaves.entry(path.into()).or_insert(text(random)).clone()
    } else {
        let names = &["aa.bin", "bb.bin", "dir/aa.bin"][..2 + random.below(2)];
        let members: Vec<_> = names
            .iter()
            .map(|name| nesting(random, &format!("{path}/{name}"), depth - 1, leaves))
            .collect();
        let entries: Vec<Entry> =
            names.iter().zip(&members).map(|(name, data)| (name.as_bytes(), &data[..])).collect();
        BUILDERS[random.below(BUILDERS.len())].1(&entries)
    };
    for _ in 0..random.below(3) {
        let codecs = [CELL, YAZ0, YAY0, MIO0, FF7, LZ10, HUFFMAN8, ZLIB, NLZ10, LZ11];
        bytes = codecs[random.below(codecs.len())].encode(&bytes, LEVELS[random.below(4)]);
    }
    bytes
}

fn sound(report: Report) -> Report {
    assert_eq!(report.errors, [""; 0]);
    report
}

proptest! {
    #![proptest_config(crate::seeded(24))]

    #[test]
    fn random_edits_to_random_nestings_go_back_in(seed: u64) {
        let _deadline = Deadline::start();
        let (scratch, mut random, mut leaves) = (tempfile::tempdir().unwrap(), Random::new(seed), Files::new());
        let [game, work, all, one, many, again] =
            ["game", "work", "all", "one", "many", "again"].map(|name| scratch.path().join(name));
        fs::create_dir(&game).unwrap();
        for name in ["x", "y"] {
            fs::write(game.join(name), nesting(&mut random, name, 3, &mut leaves)).unwrap();
        }
        let mut options = Options::default();
        (options.all, options.threads) = (true, 3);
        prop_assert_eq!(sound(tree::unpack(&game, &work, &options)).warnings, [""; 0]);
        prop_assert!(files(&work) == leaves);
        let mut read = Files::new();
        sound(tree::read(&game, &options, |file, bytes| {
            read.insert(file.into(), bytes.into());
            ControlFlow::Continue(())
        }));
        prop_assert!(read == leaves);
        prop_assert_eq!(sound(tree::repack(&work, &game, &all, &options)).changes, []);
        prop_assert!(files(&all) == files(&game));

        let mut expected = BTreeMap::new();
        for name in leaves.keys().filter(|_| random.below(4) == 0).cloned().collect::<Vec<_>>() {
            match random.below(3) {
                0 if name.contains('/') => {
                    fs::remove_file(work.join(&name)).unwrap();
                    expected.insert(name, "removed");
                }
                // LGP keeps a directory only for a name that repeats.
                1 if !name.ends_with("dir/aa.bin") => {
                    fs::write(work.join(format!("{name}2")), text(&mut random)).unwrap();
                    expected.insert(name + "2", "added");
                }
                _ => {
                    fs::write(work.join(&name), [&text(&mut random), &b"!"[..]].concat()).unwrap();
                    expected.insert(name, "modified");
                }
            }
        }
        let changes = sound(tree::changes(&work, &game, &options)).changes;
        let changes = changes.into_iter().map(|change| (change.file, change.kind.name()));
        prop_assert_eq!(changes.collect::<BTreeMap<_, _>>(), expected);
        sound(tree::repack(&work, &game, &many, &options));
        options.threads = 1;
        sound(tree::repack(&work, &game, &one, &options));
        sound(tree::unpack(&one, &again, &options));
        prop_assert!(files(&one) == files(&many) && files(&again) == files(&work));
    }
}

#[test]
fn an_edit_four_layers_down_leaves_its_siblings_compressed_bytes() {
    let scratch = tempfile::tempdir().unwrap();
    let [game, work, patch] = ["game.szs", "work", "patch"].map(|name| scratch.path().join(name));
    // Not the level that the edit is packed at.
    let packed = |plain: &[u8]| YAZ0.encode(plain, Level::Fast);
    let sibling = packed(&mixed(1, 5000, 4));
    let inner = packed(&sarc(&[(b"deep", b"old"), (b"sibling", &sibling)], true));
    fs::write(&game, packed(&sarc(&[(b"inner", &inner), (b"sibling", &sibling)], true))).unwrap();
    sound(tree::unpack(&game, &work, &Options::default()));
    fs::write(work.join("game.szs/inner/deep"), b"new").unwrap();
    sound(tree::repack(&work, &game, &patch, &Options::default()));

    let mut bytes = fs::read(patch.join("game.szs")).unwrap();
    for _ in 0..2 {
        let plain = format::decode(&bytes).unwrap();
        let members = archive::parse(&plain).unwrap().members;
        assert!(members[1].data == sibling);
        bytes = members[0].data.into();
    }
    assert_eq!(bytes, b"new");
}

#[test]
fn a_problem_has_its_nested_path_and_a_cause_to_match_on() {
    let scratch = tempfile::tempdir().unwrap();
    let [game, work, patch] = ["game", "work", "patch"].map(|name| scratch.path().join(name));
    let packed = |plain: &[u8]| YAZ0.encode(plain, Level::Fast);
    let cut = &packed(b"cut short")[..20];
    let nested = |member: &[u8]| packed(&sarc(&[(b"inner", &sarc(&[(b"m", member)], true))], true));
    fs::create_dir(&game).unwrap();
    for (name, member) in [("a", &packed(b"text")[..]), ("b", b"text"), ("c", cut), ("d", b"")] {
        fs::write(game.join(name), nested(member)).unwrap();
    }
    sound(tree::unpack(&game, &work, &Options::default()));

    let member = |name: &str| work.join(name).join("inner").join("m");
    fs::write(member("a"), cut).unwrap();
    for name in ["b", "c"] {
        fs::remove_file(member(name)).unwrap();
        fs::create_dir(member(name)).unwrap();
    }
    fs::write(member("d"), b"edited").unwrap();
    fs::create_dir(&patch).unwrap();
    fs::write(patch.join("d"), b"in the way").unwrap();

    let report = tree::repack(&work, &game, &patch, &Options::default());
    let lines: Vec<_> = report.problems.iter().map(ToString::to_string).collect();
    assert_eq!(lines, report.errors);
    let paths: Vec<_> = report.problems.iter().flat_map(|problem| problem.path.clone()).collect();
    assert_eq!(paths, [member("a"), member("b"), member("c"), work.join("d")]);
    let [a, b, c, d] = std::array::from_fn(|index| &report.problems[index].cause);
    let is_cut = |error: &gamelz::Error| matches!(error.kind(), ErrorKind::Truncated { .. });
    assert!(matches!(a, Cause::Data(error) if is_cut(error)));
    assert_eq!(*b, Cause::FolderForPlainFile);
    assert!(matches!(c, Cause::FolderForClosedFile(Closed::Damaged(error)) if is_cut(error)));
    assert!(
        matches!(d, Cause::Refused { output, reason: Refusal::Exists, .. } if *output == patch.join("d"))
    );
}

#[test]
fn a_report_is_plain_data_even_with_a_system_error_in_it() {
    fn is_plain_data<T: Send + Sync + Unpin + Clone + UnwindSafe + RefUnwindSafe>(_: &T) {}
    let report = tree::changes("no tree".as_ref(), "no game".as_ref(), &Options::default());
    is_plain_data(&report);
    assert!(
        matches!(&report.problems[0].cause, Cause::Read(error) if error.raw_os_error() == Some(2))
    );
}

#[test]
fn patterns_are_read_as_in_gitignore() {
    let cases: [(&str, &[&str], &[&str]); 13] = [
        ("*.msbt", &["a.msbt", "d/e.szs/.msbt", "a.msbt/inside"], &["a.msbt2", "a.MSBT"]),
        ("/top", &["top", "top/inside"], &["d/top"]),
        ("./top", &["top"], &["d/top"]),
        ("d/*.x", &["d/a.x"], &["d/e/a.x", "e/d/a.x"]),
        ("d/", &["d/a", "e/d/a"], &["d", "e/d"]),
        ("d/**", &["d/a", "d/e/a"], &["d"]),
        ("**/d/a", &["d/a", "e/f/d/a"], &["d/e/a"]),
        ("d/**/a", &["d/a", "d/e/f/a"], &["a", "d/b"]),
        ("a**b", &["ab", "axxb"], &["a/b"]),
        ("?[a-c][!0][^1]", &["xb10"], &["xb00", "xb11", "xd10"]),
        ("d !*.x", &["d/a"], &["d/a.x", "a"]),
        ("* !d d/a", &["a", "d/a"], &["d/b"]),
        ("[[]1]", &["[1]"], &["1"]),
    ];
    for (text, matching, others) in cases {
        let patterns = tree::Patterns::new(text.split(' ')).unwrap();
        assert!(matching.iter().all(|path| patterns.matches(path)), "{text}");
        assert!(!others.iter().any(|path| patterns.matches(path)), "{text}");
    }
    for text in ["", "/", "[a", "!a"] {
        assert!(tree::Patterns::new([text]).is_err(), "{text}");
    }
}

#[test]
fn reading_stops_when_the_caller_has_enough() {
    let _deadline = Deadline::start();
    let scratch = tempfile::tempdir().unwrap();
    for name in ["a", "b", "c"] {
        fs::write(scratch.path().join(name), sarc(&[(b"1", b"one"), (b"2", b"two")], true))
            .unwrap();
    }
    let mut options = Options::default();
    options.threads = 3;
    let mut seen = Vec::new();
    sound(tree::read(scratch.path(), &options, |file, bytes| {
        seen.push(format!("{file} {}", bytes.escape_ascii()));
        if seen.len() < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }));
    assert_eq!(seen, ["a/1 one", "a/2 two", "b/1 one"]);
}

#[test]
fn a_cancelled_run_says_only_that_and_writes_nothing() {
    let _deadline = Deadline::start();
    let scratch = tempfile::tempdir().unwrap();
    let [game, work, out] = ["game", "work", "out"].map(|name| scratch.path().join(name));
    fs::create_dir(&game).unwrap();
    for name in ["a", "b", "c"] {
        fs::write(game.join(name), sarc(&[(b"1", b"one"), (b"2", b"two")], true)).unwrap();
    }
    sound(tree::unpack(&game, &work, &Options::default()));
    fs::write(work.join("a/1"), b"edited").unwrap();
    let is_cancelled = |report: Report| {
        let causes: Vec<_> = report.problems.into_iter().map(|problem| problem.cause).collect();
        causes == [Cause::Cancelled] && report.done.is_empty() && report.changes.is_empty()
    };

    let cancel = Arc::new(AtomicBool::new(false));
    let mut options = Options::default();
    options.cancel = Some(cancel.clone());
    let mut seen = Vec::new();
    assert!(is_cancelled(tree::read(&game, &options, |file, _| {
        seen.push(file.to_owned());
        cancel.store(true, Ordering::Relaxed);
        ControlFlow::Continue(())
    })));
    assert_eq!(seen, ["a/1"]);

    // A single file has no walk, so these get as far as making their temporary folder.
    for source in [game.clone(), game.join("a")] {
        assert!(is_cancelled(tree::unpack(&source, &out, &options)));
        assert!(is_cancelled(tree::repack(&work, &source, &out, &options)));
    }
    assert_eq!(scratch.path().read_dir().unwrap().count(), 2);
}
