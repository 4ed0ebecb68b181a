use gamelz::nlz::{self, Compressor, EncodeOptions, Prefix, Variant};
use gamelz::{Level, format, lz77, scan};
use proptest::prelude::*;

use crate::support::codec::*;
use crate::support::data::{mixed, noise};
use crate::support::plain::{self, Token};

fn encode(plain: &[u8], level: Level, change: impl FnOnce(&mut EncodeOptions)) -> Vec<u8> {
    let mut options = EncodeOptions::default();
    change(&mut options);
    nlz::encode_with(plain, level, &options).unwrap()
}

fn warnings(stream: &[u8]) -> Vec<String> {
    let mut decoder = nlz::Decoder::new(stream).unwrap();
    std::io::copy(&mut decoder, &mut std::io::sink()).unwrap();
    decoder.warnings().into()
}

proptest! {
    #![proptest_config(crate::seeded(24))]

    /// Noise at the start is decoded last, which is where output could overtake input.
    #[test]
    fn blz_is_safe_in_place_at_every_level(seed: u64, head in 0..3000usize, length in 2000..9000usize) {
        let plain = [noise(seed, head), mixed(seed, length, 20)].concat();
        for level in LEVELS {
            let stream = BLZ.encode(&plain, level);
            plain::check_encoded(BLZ, level, &plain, &stream);
            plain::check_decoded(BLZ, &stream, 100);
            prop_assert!(nlz::decode(&stream).unwrap() == plain);
        }
    }

    #[test]
    fn the_nearest_compressor_takes_the_longest_and_nearest(seed: u64, alphabet in 2..9usize) {
        let (input, mut position) = (mixed(seed, 1500, alphabet), 0);
        let stream = encode(&input, Level::Original, |options| options.compressor = Compressor::Nearest);
        for token in plain::tokens(NLZ10, &stream).unwrap() {
            let length_at = |distance: usize| {
                let ahead = (position..input.len()).take(18);
                ahead.take_while(|&at| input[at] == input[at - distance]).count()
            };
            let matches = (2..=position).rev().map(|distance| (distance, length_at(distance)));
            let best = matches.max_by_key(|found| found.1).filter(|found| found.1 >= 3);
            let wanted = best.map(|(distance, length)| Token::Match { distance, length });
            prop_assert_eq!(token, wanted.unwrap_or(Token::Literal(input[position])));
            position += best.map_or(1, |found| found.1);
        }
    }
}

#[test]
fn every_prefix_is_told_and_kept() {
    let plain = mixed(1, 999, 30);
    for prefix in
        [Prefix::Lz77, Prefix::Imd5, Prefix::Comp, Prefix::Cmpr, Prefix::Type13, Prefix::U32]
    {
        for variant in [Variant::Lz10, Variant::Huffman4, Variant::Huffman8, Variant::Rle] {
            let stream = encode(&plain, Level::Best, |options| {
                (options.prefix, options.variant) = (Some(prefix), variant)
            });
            let header = *nlz::Decoder::new(&stream[..]).unwrap().header();
            assert_eq!((header.prefix, header.variant), (Some(prefix), variant));
            assert!(warnings(&stream).is_empty());
            assert!(format::encode_like(&plain, &stream, Level::Best).unwrap() == stream);
            plain::check_decoded(Codec::Nlz(variant), &stream, 7);
        }
    }
}

#[test]
fn imd5_holds_the_md5_of_what_follows_and_a_wrong_one_is_a_warning() {
    let mut stream = encode(b"abc", Level::Fast, |options| {
        (options.prefix, options.variant) = (Some(Prefix::Imd5), Variant::Stored)
    });
    // RFC 1321's test vector.
    assert_eq!(stream, b"IMD5\0\0\0\x03\0\0\0\0\0\0\0\0\x90\x01\x50\x98\x3c\xd2\x4f\xb0\xd6\x96\x3f\x7d\x28\xe1\x7f\x72abc");
    assert_eq!((nlz::decode(&stream).unwrap(), warnings(&stream)), (b"abc".into(), vec![]));
    stream[33] = b'!';
    assert_eq!(warnings(&stream), ["the MD5 in the IMD5 prefix does not match the data"]);
}

#[test]
fn a_last_match_or_run_is_cut_with_a_warning() {
    for stream in
        [&b"\x10\x05\0\0\x40a\xF0\x00"[..], b"\x11\x05\0\0\x40a\x10\0\0\0", b"\x30\x05\0\0\xFFa"]
    {
        assert_eq!(nlz::decode(stream).unwrap(), b"aaaaa");
        assert!(warnings(stream)[0].contains("was cut"));
    }
}

#[test]
fn the_size_takes_a_second_word_when_it_is_0_or_from_16_mib() {
    assert_eq!(nlz::encode(b"", Level::Best).unwrap(), b"\x10\0\0\0\0\0\0\0");
    let plain = vec![7; 1 << 24];
    let stream = LZ11.encode(&plain, Level::Fast);
    assert_eq!(stream[..8], *b"\x11\0\0\0\0\0\0\x01");
    assert!(format::decode(&stream).unwrap() == plain);
}

#[test]
fn lz11_has_matches_of_up_to_65808_bytes() {
    let plain = [noise(1, 3000).repeat(60), mixed(2, 5000, 256)].concat().repeat(2);
    for level in LEVELS {
        let stream = LZ11.encode(&plain, level);
        plain::check_encoded(LZ11, level, &plain, &stream);
        plain::check_decoded(LZ11, &stream, 900);
        let tokens = plain::tokens(LZ11, &stream).unwrap();
        let has = |least| {
            tokens
                .iter()
                .any(|token| matches!(*token, Token::Match { length, .. } if length >= least))
        };
        // A shortest path may share a long repeat out evenly.
        assert!(has(if level == Level::Best { 30_000 } else { 65_808 }), "{level:?}");
        assert!(nlzss11::decompress(&stream).unwrap() == plain);
    }
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    let refusal = |stream: &[u8]| nlz::decode(stream).unwrap_err().to_string();
    assert!(refusal(b"\x40\x05\0\0\0abcde").starts_with("LZ40 is not supported"));
    assert!(refusal(b"LZ77\xF7\x05\0\0\0abcde").starts_with("the chunked type 0xF7"));
    assert!(refusal(b"\0\x05\0\0abcde").starts_with("not Nintendo"));
    assert!(
        BLZ.try_encode(&noise(1, 999), Level::Best)
            .unwrap_err()
            .to_string()
            .contains("does not shrink")
    );
}

#[test]
fn blz_is_told_by_its_footer_even_when_it_starts_with_a_type_byte() {
    let plain = [&b"\x10\x40\x2D\xE9"[..], &noise(1, 500), &mixed(1, 5000, 9)].concat();
    let stream = BLZ.encode(&plain, Level::Default);
    assert!(stream[0] == 0x10 && nlz::decode(&stream).unwrap() == plain);
}

#[test]
fn an_arm9_keeps_its_head_and_trailer_and_says_where_it_now_ends() {
    let program = |seed| {
        let mut bytes = [vec![0; 0x4000], mixed(seed, 9000, 20)].concat();
        bytes[0x108..0x110].copy_from_slice(b"\x21\x06\xC0\xDE\xDE\xC0\x06\x21");
        bytes
    };
    let trailer = b"\x21\x06\xC0\xDEtrailer!";
    let mut old = BLZ.encode(&program(1), Level::Original);
    let end = 0x0200_0000 + old.len() as u32;
    old[0x100..0x104].copy_from_slice(&end.to_le_bytes());
    old.extend(trailer);

    let new = format::encode_like(&program(2), &old, Level::Default).unwrap();
    assert!(
        new.ends_with(trailer)
            && new.len() != old.len()
            && new[0x104..0x4000] == old[0x104..0x4000]
    );
    assert_eq!(new[0x100..0x104], (0x0200_0000 + new.len() as u32 - 12).to_le_bytes());
    assert!(nlz::decode(&new).unwrap()[0x104..] == program(2)[0x104..]);
}

#[test]
fn stings_and_nintendos_lz77_are_never_mixed_up() {
    for length in (1..600).chain([0x1010, 0x1028]) {
        let plain = mixed(length as u64, length, 100);
        for sting in [CELL, FLAG_BYTE, TOKEN_STREAM] {
            assert_eq!(
                scan::identify(&sting.encode(&plain, Level::Default)).kind,
                "lz77",
                "{sting:?} {length}"
            );
        }
        let stream = encode(&plain, Level::Default, |options| options.prefix = Some(Prefix::Lz77));
        assert_eq!(scan::identify(&stream).kind, "nlz", "{length}");
        assert!(lz77::decode(&stream).is_err(), "{length}");
    }
}

#[test]
fn guessing_finds_bare_streams_on_multiples_of_4_even_after_a_flood_of_false_headers() {
    let flood =
        [&b"\x10\xFF\xFF\xFF"[..], &b"\0literal.".repeat(3), b"\0last"].concat().repeat(20_000);
    let (mut rom, mut planted) = ([flood, vec![0xFF; 8]].concat(), Vec::new());
    for (seed, codec, length) in [(1, NLZ10, 5000), (2, LZ11, 5000), (3, NLZ10, 300)] {
        rom.extend(noise(seed, 4000 - rom.len() % 4));
        planted.push(rom.len() as u64);
        rom.extend(codec.encode(&mixed(seed, length, 9), Level::Original));
    }
    let found = |guess, min_size| {
        let mut options = scan::ScanOptions::default();
        (options.guess, options.min_size) = (guess, min_size);
        scan::streams_with(&rom, &options).iter().map(|found| found.offset).collect::<Vec<_>>()
    };
    assert_eq!(
        [found(false, 0), found(true, 0), found(true, 301)],
        [&[][..], &planted, &planted[..2]]
    );
}
