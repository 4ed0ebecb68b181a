//! The scanner on data with no streams, and on data full of false magics.

use gamelz::scan;

use crate::measure::{megabytes_per_second, race, row, speedup, table};
use crate::support::data::noise;

pub fn report() {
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
