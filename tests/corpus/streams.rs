use std::collections::{BTreeSet, HashMap};

use gamelz::Level;

use crate::scratch::Scratch;
use crate::support::codec::CODECS;
use crate::support::plain::check_encoded;
use crate::{Row, folder, for_each_row, rows, sha256};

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

/// The row's data, and that encoded like the row's file.
fn encode_again(row: &Row, scratch: &Scratch, level: &str) -> (Vec<u8>, Vec<u8>) {
    let plain = scratch.output(&format!("{} input", row["tool"]), b"");
    let stream = scratch.output(&format!("{} -q --like input {level}", &row["tool"][2..]), &plain);
    (plain, stream)
}

pub fn original() {
    for_each_row("streams.tsv", |row, scratch| {
        if let Ok(length) = row["original"].parse::<usize>() {
            let (_, stream) = encode_again(row, scratch, "--original");
            assert!(stream == scratch.read("input")[..length], "{}", row["file"]);
        }
    });
}

pub fn sizes() {
    // By tool: the default level's total, and the total of what the game's compressor wrote.
    let totals = std::cell::RefCell::new(HashMap::<String, [usize; 2]>::new());
    for_each_row("streams.tsv", |row, scratch| {
        let codec = CODECS.into_iter().find(|codec| codec.variant() == row["variant"]).unwrap();
        let size_at = |flag, level| {
            let (plain, stream) = encode_again(row, scratch, flag);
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
    let rows = rows("streams.tsv");
    for tool in ["unlz77", "unyaz0", "unlzss", "unlxp"] {
        let run = scratch
            .command(&format!("{tool} -rl"))
            .args(["archives", "hosts", "lxp", "lzss", "sting", "yaz0"].map(|name| root.join(name)))
            .assert()
            .success()
            .stderr("");
        let lines = serde_json::Deserializer::from_slice(&run.get_output().stdout)
            .into_iter::<serde_json::Value>();
        // Four zero bytes are an empty stream in two formats.
        let lines = lines.map(Result::unwrap).filter(|line| line["decoded_size"] != 0);
        let found: BTreeSet<_> = lines.map(|line| line["file"].as_str().unwrap().into()).collect();
        let rows = rows.iter().filter(|row| row["tool"] == tool && row["decoded_size"] != "0");
        assert_eq!(found, rows.map(|row| root.join(&row["file"])).collect(), "{tool}");
    }
}
