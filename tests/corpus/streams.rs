use std::collections::{BTreeSet, HashMap};

use gamelz::{Level, format};

use crate::scratch::Scratch;
use crate::support::codec::{CODECS, Codec, YAZ0};
use crate::support::data::Random;
use crate::support::edits::{edited, pack_like, patch_size};
use crate::support::plain::check_encoded;
use crate::{Row, folder, for_each_row, read, rows, sha256};

pub fn decode() {
    for_each_row("streams.tsv", |row, scratch| {
        let (tool, file) = (&row["tool"], &row["file"]);
        for plain in [
            scratch.output(&format!("{tool} input"), b""),
            scratch.output(tool, &scratch.read("input")),
        ] {
            assert_eq!(sha256(&plain), row["decoded_sha256"], "{file}");
        }
        let line = &scratch.json(&format!("{tool} -l input"))[0];
        assert_eq!(line["variant"], row["variant"], "{file}");
        assert_eq!(line["decoded_size"].to_string(), row["decoded_size"], "{file}");
    });
}

/// The row's data, and that encoded like the file `like`.
fn encode_again(row: &Row, scratch: &Scratch, like: &str, level: &str) -> (Vec<u8>, Vec<u8>) {
    let plain = scratch.output(&format!("{} input", row["tool"]), b"");
    let stream = scratch.output(&format!("{} -q --like {like} {level}", &row["tool"][2..]), &plain);
    (plain, stream)
}

/// Writes `model`, which has the settings of `input`, but nothing of its stream that could be kept.
fn write_model(encoder: &str, scratch: &Scratch) {
    scratch
        .write("model", &scratch.output(&format!("{encoder} -q --like input --pad 1"), &[0; 99]));
}

/// The first `length` bytes are the compressor's, and what follows is the file's padding.
fn assert_rebuilt(row: &Row, stream: &[u8], file: &[u8], length: usize) {
    let is_padded = file[length..].iter().all(|&byte| byte == 0);
    assert!(
        stream.starts_with(&file[..length]) && (!is_padded || stream == file),
        "{}",
        row["file"]
    );
}

pub fn nintendo() {
    let totals = std::cell::Cell::new([0; 2]);
    for_each_row("nintendo.tsv", |row, scratch| {
        let (variant, file) = (&row["variant"], scratch.read("input"));
        let tool = if variant == "mio0" { "yaz0" } else { "nlz" };
        let decoder =
            format!("un{tool} -q {}", if variant == "stored" { "--variant stored" } else { "" });
        let plain = scratch.output(&format!("{decoder} input"), b"");
        assert_eq!(sha256(&plain), row["decoded_sha256"], "{}", row["file"]);
        assert!(scratch.output(&decoder, &file) == plain, "{}", row["file"]);
        let line = &scratch.json(&format!("{decoder} -l input"))[0];
        assert_eq!(
            [line["variant"].as_str(), line["prefix"].as_str().or(Some("-"))],
            [Some(&**variant), Some(&*row["prefix"])]
        );
        match row["original"].parse() {
            Ok(length) => {
                let stream = scratch.output(&format!("{tool} --original --like input"), &plain);
                assert_rebuilt(row, &stream, &file, length);
                assert!(variant != "blz" || stream == file, "{}", row["file"]);
                write_model(tool, scratch);
                let default =
                    scratch.output(&format!("{tool} -q --like model --pad 1"), &plain).len();
                totals.set([totals.get()[0] + default, totals.get()[1] + length]);
            }
            Err(_) => {
                let run = scratch.feed("nlz --original --like input", &plain);
                run.success().stderr(predicates::str::contains("no known compressor"));
            }
        }
        if row["prefix"] == "LZ77" {
            scratch.says("unlz77 input", 1, "(try unnlz)").stdout("");
        }
    });
    assert!(totals.get()[0] <= totals.get()[1], "{totals:?}");
}

/// Nintendo's own streams, laid between the contents of other games' files.
pub fn guessing() {
    let others = rows("archives.tsv")
        .into_iter()
        .filter_map(|row| gamelz::yaz0::decode(&read(&row["file"])).ok());
    let filler: Vec<u8> = others.flatten().collect();
    let is_bare = |row: &Row| {
        row["variant"].starts_with("lz1") && row["prefix"] == "-" && row["original"] != "-"
    };
    let streams: Vec<_> = rows("nintendo.tsv").into_iter().filter(is_bare).collect();
    let (mut rom, mut planted) = (Vec::new(), Vec::new());
    for (row, between) in streams.iter().zip(filler.chunks(filler.len() / streams.len())) {
        rom.extend(between);
        rom.resize(rom.len().next_multiple_of(4), 0);
        planted.extend(
            (row["decoded_size"].parse::<u64>().unwrap() >= 64).then_some(rom.len() as u64),
        );
        rom.extend(read(&row["file"]));
    }
    let lines = Scratch::with(&[("rom", &rom)]).json("lzscan --guess --min-size 64 rom");
    let found: Vec<_> = lines
        .iter()
        .filter(|line| line["format"] == "nlz")
        .map(|line| line["offset"].as_u64().unwrap())
        .collect();
    assert_eq!(found, planted);
}

pub fn original() {
    for_each_row("streams.tsv", |row, scratch| {
        if let Ok(length) = row["original"].parse::<usize>() {
            let (_, stream) = encode_again(row, scratch, "input", "--original");
            assert_rebuilt(row, &stream, &scratch.read("input"), length);
        }
    });
}

/// Each real stream, whoever wrote it, is given edits of every kind. A small one changes little.
pub fn edits() {
    let random = std::cell::RefCell::new(Random::new(1));
    for table in ["streams.tsv", "nintendo.tsv"] {
        for_each_row(table, |row, scratch| {
            let old = scratch.read("input");
            let Some(format) = format::detect(&old) else { return };
            let is_its =
                |codec: &Codec| (codec.tool(), codec.variant()) == (format.name(), &row["variant"]);
            let Some(codec) = CODECS.into_iter().find(is_its) else { return };
            // The plain decoders of the tests know no prefix.
            if row.get("prefix").is_some_and(|prefix| prefix != "-") {
                return;
            }
            let plain = format::decode(&old).unwrap();
            for level in [Level::Fast, Level::Default] {
                pack_like(codec, &edited(&plain, &mut random.borrow_mut()), &old, level);
            }
            if codec == YAZ0 && plain.len() >= 1_000_000 {
                let (before, after) = plain.split_at(plain.len() / 2);
                let new = pack_like(codec, &[before, &[7; 40], after].concat(), &old, Level::Fast);
                let (growth, patch) = (new.len().saturating_sub(old.len()), patch_size(&old, &new));
                assert!(growth <= 256 && patch <= 16 << 10, "{}: {growth}, {patch}", row["file"]);
            }
        });
    }
}

pub fn sizes() {
    // By tool: the default level's total, and the total of what the game's compressor wrote.
    let totals = std::cell::RefCell::new(HashMap::<String, [usize; 2]>::new());
    for_each_row("streams.tsv", |row, scratch| {
        let codec = CODECS.into_iter().find(|codec| codec.variant() == row["variant"]).unwrap();
        write_model(&row["tool"][2..], scratch);
        let size_at = |flag, level| {
            let (plain, stream) = encode_again(row, scratch, "model", &format!("{flag} --pad 1"));
            check_encoded(codec, level, &plain, &stream);
            stream.len()
        };
        if let Ok(most) = row["best"].parse() {
            assert!(size_at("--best", Level::Best) <= most, "{}", row["file"]);
        }
        if let Ok(shipped) = row["original"].parse::<usize>() {
            let mut totals = totals.borrow_mut();
            let total = totals.entry(row["tool"].clone()).or_default();
            *total = [total[0] + size_at("", Level::Default), total[1] + shipped];
        }
    });
    for (tool, [default, shipped]) in totals.into_inner() {
        assert!(default <= shipped, "{tool}: {default} > {shipped}");
    }
}

pub fn walks() {
    let (scratch, root) = (Scratch::with(&[]), std::path::absolute(folder().unwrap()).unwrap());
    let mut expected: HashMap<_, _> = rows("streams.tsv")
        .into_iter()
        .map(|row| (row["file"].clone(), row["tool"].clone()))
        .collect();
    for row in rows("nintendo.tsv").into_iter().filter(|row| row["variant"] != "stored") {
        expected.insert(
            row["file"].clone(),
            if row["variant"] == "mio0" { "unyaz0" } else { "unnlz" }.into(),
        );
    }
    for row in rows("narc.tsv").into_iter().chain(rows("repack.tsv")) {
        let tool = match read(&row["file"])[..4] {
            [b'Y', b'a', ..] => "unyaz0",
            [0x10, ..] => "unnlz",
            _ => continue,
        };
        expected.insert(row["file"].clone(), tool.into());
    }
    let folders = [
        "archives", "hosts", "lxp", "lzss", "narc", "nintendo", "pictures", "repack", "sting",
        "yaz0",
    ];
    for tool in ["unlz77", "unyaz0", "unlzss", "unlxp", "unnlz"] {
        let run = scratch
            .command(&format!("{tool} -qrl"))
            .args(folders)
            .current_dir(&root)
            .assert()
            .success()
            .stderr("");
        let lines = serde_json::Deserializer::from_slice(&run.get_output().stdout)
            .into_iter::<serde_json::Value>();
        // Four zero bytes are an empty stream in two formats.
        let lines =
            lines.map(Result::unwrap).filter(|line| line["decoded_size"] != 0 || tool != "unlzss");
        let found: BTreeSet<_> =
            lines.map(|line| line["file"].as_str().unwrap().replace('\\', "/")).collect();
        let wanted: BTreeSet<_> =
            expected.iter().filter(|row| row.1 == tool).map(|row| row.0.clone()).collect();
        assert_eq!(Vec::from_iter(found.symmetric_difference(&wanted)), [""; 0], "{tool}");
    }
}
