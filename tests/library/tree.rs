use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use gamelz::tree::{self, Options, Report};
use gamelz::{Level, archive, format};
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
