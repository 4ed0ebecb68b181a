//! Each encoder level beside a peer, and how time per byte holds up on hard and large inputs.

use gamelz::{Level, yaz0};

use crate::decode::LARGE;
use crate::files::Sample;
use crate::measure::{megabytes_per_second, race, row, speedup, table};
use crate::support::codec::{CELL, Codec, FF7, LZ10, LZ11, YAZ0};

const LEVELS: [(&str, Level); 4] = [
    ("`--fast`", Level::Fast),
    ("default", Level::Default),
    ("`--original`", Level::Original),
    ("`--best`", Level::Best),
];

type Peer = Option<(&'static str, fn(&[u8]) -> Vec<u8>)>;

const FORMATS: [(&str, Codec, Peer); 5] = [
    ("Yaz0", YAZ0, Some(("`crunch64`", |plain| crunch64::yaz0::compress(plain).unwrap().into()))),
    ("FF7", FF7, Some(("`lzs`", lzs_encode))),
    ("LZ11", LZ11, Some(("`nlzss11`", nlzss11::compress))),
    ("Sting", CELL, None),
    ("Level-5 LZ10", LZ10, None),
];

fn lzs_encode(plain: &[u8]) -> Vec<u8> {
    let mut out = vec![0; plain.len() * 9 / 8 + 8];
    let writer = lzs::SliceWriter::new(&mut out[4..]);
    let length = lzs::Lzs::new(0).compress(lzs::SliceReader::new(plain), writer).unwrap();
    out.truncate(4 + length);
    out[..4].copy_from_slice(&(length as u32).to_le_bytes());
    out
}

/// The total size of `inputs` after `encode`, each checked to decode.
fn checked_size(format: Codec, inputs: &[&[u8]], encode: impl Fn(&[u8]) -> Vec<u8>) -> usize {
    let size = |&plain: &&[u8]| {
        let packed = encode(plain);
        assert!(format.decode(&packed).unwrap() == plain, "an encoder's output does not decode");
        packed.len()
    };
    inputs.iter().map(size).sum()
}

pub fn report(all: &[Sample]) {
    table(&["Encode", "Level", "MB/s", "Ratio to peer", "Size over `--best`"]);
    for (name, format, peer) in FORMATS {
        let inputs: Vec<&[u8]> = all
            .iter()
            .filter(|sample| sample.format.name() == format.tool())
            .map(|sample| &sample.plain[..])
            .filter(|plain| (LARGE..2_000_000).contains(&plain.len()))
            .collect();
        if inputs.is_empty() {
            continue;
        }
        let bytes = inputs.iter().map(|plain| plain.len()).sum();
        let inputs = &inputs[..];
        let [a, b, c, d] = LEVELS.map(|(_, level)| move |i: usize| format.encode(inputs[i], level));
        let theirs = |i: usize| peer.map(|(_, encode)| encode(inputs[i])).unwrap_or_default();
        let [ours @ .., theirs] = race(inputs.len(), [&a, &b, &c, &d, &theirs]);
        let sizes =
            LEVELS.map(|(_, level)| checked_size(format, inputs, |p| format.encode(p, level)));
        let print = |level: &str, seconds: f64, size: usize| {
            let ratio = if peer.is_some() { speedup(seconds, theirs) } else { "-".into() };
            let excess = format!("{:.1}%", 100.0 * (size as f64 / sizes[3] as f64 - 1.0));
            row(&[name, level, &megabytes_per_second(bytes, seconds), &ratio, &excess]);
        };
        for (((level, _), seconds), size) in LEVELS.into_iter().zip(ours).zip(sizes) {
            print(level, seconds, size);
        }
        if let Some((peer_name, encode)) = peer {
            print(peer_name, theirs, checked_size(format, inputs, encode));
        }
    }
}

/// The Wii U's compressor beside the default level, on the files that it rebuilds.
pub fn report_wii_u(all: &[Sample]) {
    let mut options = yaz0::EncodeOptions::default();
    options.compressor = yaz0::Compressor::WiiU;
    let encode =
        |sample: &Sample, level| yaz0::encode_with(&sample.plain, level, &options).unwrap();
    let is_rebuilt = |sample: &&Sample| {
        sample.variant == "yaz0"
            && sample.packed.get(16..) == encode(sample, Level::Original).get(16..)
    };
    let samples: Vec<_> = all.iter().filter(is_rebuilt).collect();
    if samples.is_empty() {
        return;
    }
    let [original, default] = race(
        samples.len(),
        [&|i| encode(samples[i], Level::Original), &|i| encode(samples[i], Level::Default)],
    );
    let bytes = samples.iter().map(|sample| sample.plain.len()).sum();
    table(&["Files that `wiiu` rebuilds", "MB/s", "Ratio to the default level"]);
    let rate = megabytes_per_second(bytes, original);
    row(&[&samples.len().to_string(), &rate, &speedup(original, default)]);
}

/// Yaz0 on inputs that make match finders quadratic, at 1 MB and at 10 MB.
pub fn report_scaling() {
    table(&["MB/s at 1 MB, 10 MB", LEVELS[0].0, LEVELS[1].0, LEVELS[2].0, LEVELS[3].0]);
    let noise = crate::support::data::noise(1, 10_000_000);
    let period =
        |length: usize| noise[..length].iter().copied().cycle().take(noise.len()).collect();
    let inputs: [(&str, Vec<u8>); 6] = [
        ("zeros", vec![0; noise.len()]),
        ("period 3", period(3)),
        ("period 4000", period(4000)),
        ("random", noise.clone()),
        ("random, two symbols", noise.iter().map(|byte| byte & 1).collect()),
        ("zeros, 1% ones", noise.iter().map(|&byte| u8::from(byte < 3)).collect()),
    ];
    for (name, input) in &inputs {
        let cells = LEVELS.map(|(_, level)| {
            let encode = |length: usize| move |_| YAZ0.encode(&input[..length], level);
            let [small, large] = race(1, [&encode(input.len() / 10), &encode(input.len())]);
            let small = megabytes_per_second(input.len() / 10, small);
            format!("{small}, {}", megabytes_per_second(input.len(), large))
        });
        row(&[name, &cells[0], &cells[1], &cells[2], &cells[3]]);
    }
}
