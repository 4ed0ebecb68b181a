//! The scanner on data with no streams, and on data full of false magics.

use gamelz::{Level, scan};

use crate::files::Sample;
use crate::measure::{megabytes_per_second, race, row, speedup, table};
use crate::support::codec::NLZ10;
use crate::support::data::noise;

/// `--guess` on a ROM of 32 MB: the samples' contents, with Nintendo's streams between them.
fn report_guessing(samples: &[Sample]) {
    table(&["Guess", "MB/s at 3.2 MB", "MB/s at 32 MB", "Streams"]);
    const SIZE: usize = 32_000_000;
    let mut rom = Vec::new();
    for piece in samples.iter().flat_map(|sample| sample.plain.chunks(20_000)).cycle() {
        rom.extend([piece, &NLZ10.encode(piece, Level::Original)][rom.len() / 4 % 2]);
        rom.resize(rom.len().next_multiple_of(4), 0);
        if rom.len() >= SIZE {
            break;
        }
    }
    // Every 36 bytes, a group of literals ends in a header, whose own groups are the same ones.
    let unit = [&b"\x10\xFF\xFF\xFF"[..], &b"\0literal.".repeat(3), b"\0last"].concat();
    let mut options = scan::ScanOptions::default();
    options.guess = true;
    for (name, input) in [
        ("game data", rom),
        ("false headers that decode for long", unit.repeat(SIZE / unit.len() + 1)),
    ] {
        let scan = |size: usize| {
            let (input, options) = (&input, &options);
            move |_| scan::streams_with(&input[..size], options).len()
        };
        let [small, large] = race(1, [&scan(SIZE / 10), &scan(SIZE)]);
        row(&[
            name,
            &megabytes_per_second(SIZE / 10, small),
            &megabytes_per_second(SIZE, large),
            &scan(SIZE)(0).to_string(),
        ]);
    }
}

pub fn report(samples: &[Sample]) {
    report_guessing(samples);
    table(&["Scan", "MB/s at 6.4 MB", "MB/s at 64 MB", "To `memchr` at 64 MB"]);
    const SIZE: usize = 64_000_000;
    let repeated = |unit: &[u8]| unit.iter().copied().cycle().take(SIZE).collect();
    // Sting token-stream headers are literals to each other, so each decodes to the very end.
    let nested = b"LZ77\0\0\0\x04\0\0\0\0\0\0\0\0 and then some text that goes on";
    let inputs: [(&str, Vec<u8>); 4] = [
        ("random", noise(1, SIZE).iter().map(|&byte| byte.max(1)).collect()),
        ("zeros", vec![0; SIZE]),
        ("magics only", repeated(b"Yaz0Yay0LZ77")),
        ("false headers that decode for long", repeated(nested)),
    ];
    let absent = &inputs[0].1;
    for (name, input) in &inputs {
        let scan = |size: usize| move |_| scan::streams(&input[..size]).len();
        assert_eq!(scan(SIZE)(0), 0, "a stream was found in {name}");
        let memchr = |_| memchr::memchr(0, absent).unwrap_or(0);
        let [small, large, memchr] = race(1, [&scan(SIZE / 10), &scan(SIZE), &memchr]);
        let [small_rate, large_rate] = [(SIZE / 10, small), (SIZE, large)]
            .map(|(size, time)| megabytes_per_second(size, time));
        row(&[name, &small_rate, &large_rate, &speedup(large, memchr)]);
    }
}
