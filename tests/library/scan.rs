use gamelz::{Level, scan};

use crate::support::archives;
use crate::support::cell::words;
use crate::support::codec::*;
use crate::support::data::{mixed, noise};
use crate::support::exercise;

fn offsets(bytes: &[u8]) -> Vec<usize> {
    exercise::scanner(bytes);
    scan::streams(bytes).iter().map(|found| found.offset as usize).collect()
}

/// `header`, with a container at each of `positions`.
fn host(header: &[u8], positions: &[usize]) -> Vec<u8> {
    let mut bytes = header.to_vec();
    for &position in positions {
        assert!(bytes.len() <= position);
        bytes.resize(position, 0);
        bytes.extend(RLE.encode(&[position as u8; 50], Level::Default));
    }
    bytes
}

fn halves(magic: &[u8], values: &[u16]) -> Vec<u8> {
    magic.iter().copied().chain(values.iter().flat_map(|value| value.to_le_bytes())).collect()
}

#[test]
fn streams_planted_in_noise_are_found_and_false_magics_are_not() {
    let (mut bytes, mut planted) = (Vec::new(), Vec::new());
    for (index, codec) in CODECS[..6].iter().cycle().take(18).enumerate() {
        bytes.extend(
            [
                &noise(index as u64, 999)[..],
                b"Yaz0",
                &noise(7, 50),
                b"LZ77",
                &noise(8, 50),
                b"Yay0",
            ]
            .concat(),
        );
        // Some straddle the blocks that are searched.
        bytes.extend(noise(9, ((index + 1) << 17) - bytes.len() - index % 5));
        planted.push(bytes.len());
        bytes.extend(codec.encode(&codec.fit(&mixed(index as u64, 3000, 256)), Level::Default));
    }
    assert_eq!(offsets(&bytes), planted);
}

#[test]
fn the_search_resumes_after_a_stream() {
    // With no matches in it, Yay0 holds the inner stream verbatim.
    let inner = b"Yaz1\0\0\0\x01abcdefgh\x80x";
    let outer = YAY0.encode(inner, Level::Fast);
    assert!(outer.ends_with(b"abcdefgh\x80x"));
    assert_eq!(offsets(&[&outer[..], inner].concat()), [0, outer.len()]);
}

#[test]
fn a_stream_is_still_found_after_a_flood_of_false_headers() {
    let flood = b"LZ77\0\0\x40\0\0\0\0\0\0\0\0\0 each decodes to the end".repeat(20_000);
    let stream = YAZ0.encode(&b"LZ77\xFF".repeat(99), Level::Default);
    assert_eq!(offsets(&[&flood[..], &stream].concat()), [flood.len()]);
}

#[test]
fn a_whole_file_counts_when_only_padding_follows() {
    for codec in [FF7, STORED, LZ10, HUFFMAN4, HUFFMAN8, RLE, ZLIB] {
        let stream = codec.encode(&mixed(1, 3000, 256), Level::Default);
        for padding in [vec![], noise(2, 32), vec![0; 5000], vec![0xFF; 5000]] {
            let identity = scan::identify(&[&stream[..], &padding].concat());
            assert_eq!(identity.kind, codec.tool(), "{codec:?} with {} more", padding.len());
        }
        assert_eq!(scan::identify(&[stream, noise(2, 33)].concat()).kind, "unknown");
    }
    for junk in [
        vec![0; 2048],
        noise(3, 5000),
        b"\0\0\0\0twelve b".to_vec(),
        b"plain text\n".to_vec(),
        vec![],
    ] {
        assert!(offsets(&junk).is_empty());
    }
}

#[test]
fn each_level5_host_leads_to_its_containers() {
    let image = |tiles| {
        [&halves(b"IMGC", &[0; 10])[..], &words([0x1_0030, 0x48, 0, 0, 0, 0, 0, tiles, 8, 6])]
            .concat()
    };
    let vertices = host(&halves(b"XPVB", &[16, 24, 32]), &[16, 24, 32]);
    let indices = host(&halves(b"XPVI", &[0, 12]), &[12]);
    let mesh = [&b"XMPR"[..], &words([8]), b"XPRM", &words([20, 38, 58, 18]), &vertices, &indices]
        .concat();
    let cases: [(Vec<u8>, &[usize]); 8] = [
        (image(6), &[0x48, 0x50]),
        (image(0), &[0x50]),
        (halves(b"XQ32", &[1, 8, 10, 1, 12, 1, 14, 1, 0, 16]), &[32, 40, 48, 56, 64]),
        (halves(b"XSCR", &[1, 5, 0, 0, 7, 0, 9, 0]), &[20, 28, 36]),
        (
            halves(b"FNTC", &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 10, 1, 12, 1, 14, 1]),
            &[40, 48, 56],
        ),
        (halves(b"ATRC", &[0, 0, 12]), &[12]),
        (halves(b"MTRN", &[0, 0, 24]), &[24]),
        (halves(b"XMTN", &[0, 0, 0, 0, 0, 0, 40, 0]), &[40]),
    ];
    for (header, positions) in cases {
        assert_eq!(offsets(&host(&header, positions)), positions);
        assert_eq!(scan::identify(&host(&header, positions)).kind, "level5-host");
    }
    assert_eq!(offsets(&mesh), [28 + 16, 28 + 24, 28 + 32, 28 + 38 + 12]);
}

#[test]
fn archives_lead_to_their_tables_and_members() {
    let (buffer, plain) = (host(&halves(b"XPVI", &[0, 12]), &[12]), mixed(1, 500, 9));
    let (container, field) =
        (LZ10.encode(&plain, Level::Default), FF7.encode(&plain, Level::Default));
    let entries: [archives::Entry; 4] =
        [(b"a", &buffer), (b"b", &container), (b"c", b"not a stream"), (b"d", &field)];
    let xpck = archives::xpck(&entries);
    assert_eq!(offsets(&xpck).len(), 1 + 2);
    assert_eq!(offsets(&archives::arc0(&[(b"dir/inner.xc", &xpck)])).len(), 4 + 3);
    assert_eq!(offsets(&archives::lgp(&entries[1..])).len(), 1);
}

#[test]
fn a_world_map_has_sixteen_streams_a_block() {
    let mut mesh = FF7.encode(&mixed(1, 300, 9), Level::Default);
    mesh.resize(400, 0);
    let mut block = [words((0..16).map(|index| 64 + 400 * index)), mesh.repeat(16)].concat();
    block.resize(0xB800, 0);
    let found = offsets(&block.repeat(2));
    assert_eq!((found.len(), found[0], found[16]), (32, 64, 0xB800 + 64));
    assert_eq!(scan::identify(&block).kind, "world-map");
}
