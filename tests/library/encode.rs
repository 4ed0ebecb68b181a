use gamelz::{ErrorKind, Level, lxp, lz77};
use proptest::prelude::*;

use crate::support::codec::*;
use crate::support::data::{Random, mixed, noise};
use crate::support::plain::{self, Token};

fn check_all(input: &[u8]) {
    for codec in CODECS {
        let plain = codec.fit(input);
        for level in LEVELS {
            plain::check_encoded(codec, level, &plain, &codec.encode(&plain, level));
        }
    }
}

/// Every allowed match at `position`, farthest first, by trying them all.
fn matches(codec: Codec, input: &[u8], position: usize) -> Vec<(usize, usize)> {
    let mut all = Vec::new();
    for distance in (1..=(position + 18).min(4096)).rev() {
        let repeats = |&at: &usize| at.checked_sub(distance).map_or(0, |at| input[at]) == input[at];
        let longest = (position..input.len()).take_while(repeats).count();
        let lengths =
            (3..=longest).filter(|&length| plain::is_allowed(codec, position, distance, length));
        all.extend(lengths.map(|length| (distance, length)));
    }
    all
}

/// The size of the smallest stream, over every choice of every token.
fn minimum_size(codec: Codec, input: &[u8]) -> usize {
    let flag = usize::from(codec != TOKEN_STREAM);
    let mut bits = vec![0; input.len() + 1];
    for position in (0..input.len()).rev() {
        let cost = |(_, length)| {
            bits[position + length]
                + match (codec, length) {
                    (LZ11, 273..) => 32,
                    (LZ11, 17..) | (YAZ0, 18..) => 24,
                    _ => 16,
                }
        };
        let cheapest = matches(codec, input, position).into_iter().map(cost).min();
        bits[position] = flag + cheapest.unwrap_or(usize::MAX).min(bits[position + 1] + 8);
    }
    let header = if matches!(codec, Codec::Nlz(_)) && !input.is_empty() {
        4
    } else {
        codec.encode(b"", Level::Best).len()
    };
    header + bits[0].div_ceil(8)
}

proptest! {
    #![proptest_config(crate::seeded(24))]

    #[test]
    fn every_level_round_trips_and_keeps_the_rules(seed: u64, length in 0..9000usize, alphabet in 1..=256usize) {
        check_all(&mixed(seed, length, alphabet));
    }

    #[test]
    fn best_is_the_exact_minimum(seed: u64, length in 0..400usize, alphabet in 2..6usize) {
        let input = mixed(seed, length, alphabet);
        for codec in [CELL, FLAG_BYTE, TOKEN_STREAM, YAZ0, FF7, LZ10, NLZ10, LZ11] {
            prop_assert_eq!(codec.encode(&input, Level::Best).len(), minimum_size(codec, &input), "{:?}", codec);
        }
    }

    #[test]
    fn best_run_lengths_are_the_exact_minimum(seed: u64, length in 0..900usize) {
        let input = mixed(seed, length, 3);
        let mut sizes = vec![0; length + 1];
        for at in (0..length).rev() {
            let run = input[at..].iter().take(130).take_while(|&&byte| byte == input[at]).count();
            let literals = (1..=128.min(length - at)).map(|count| 1 + count + sizes[at + count]);
            sizes[at] = literals.chain((3..=run).map(|count| 2 + sizes[at + count])).min().unwrap();
        }
        prop_assert_eq!(RLE.encode(&input, Level::Best).len(), 4 + sizes[0]);
    }

    #[test]
    fn the_original_greedy_parsers_take_the_longest_and_farthest(seed: u64, alphabet in 2..9usize) {
        let input = mixed(seed, 1500, alphabet);
        for codec in [CELL, LZ10, NLZ10, LZ11] {
            let mut position = 0;
            for token in plain::tokens(codec, &codec.encode(&input, Level::Original)).unwrap() {
                let best = matches(codec, &input, position).into_iter().max_by_key(|&(d, l)| (l, d));
                let expected = best.map(|(distance, length)| Token::Match { distance, length });
                prop_assert_eq!(token, expected.unwrap_or(Token::Literal(input[position])));
                position += best.map_or(1, |(_, length)| length);
            }
        }
    }

    #[test]
    fn by_default_a_container_takes_the_smallest_method_but_never_zlib(seed: u64, length in 0..600usize, alphabet in 1..=256usize) {
        let input = mixed(seed, length, alphabet);
        let sizes = [STORED, LZ10, HUFFMAN4, HUFFMAN8, RLE].map(|codec| codec.encode(&input, Level::Best).len());
        let container = lxp::encode(&input, Level::Best).unwrap();
        prop_assert_eq!(Some(&container.len()), sizes.iter().min());
        prop_assert!(container[0] & 7 < 5);
    }
}

#[test]
fn tiny_inputs_round_trip() {
    for length in 0..40 {
        check_all(&vec![0; length]);
        check_all(&b"abcab".repeat(8)[..length]);
    }
}

#[test]
fn inputs_of_several_blocks_round_trip() {
    let period = |length: usize| noise(1, length).repeat(140_000 / length);
    for input in [
        vec![0; 140_000],
        period(2),
        period(255),
        period(4096),
        noise(2, 60_000),
        mixed(3, 200_000, 9),
    ] {
        check_all(&input);
    }
}

#[test]
fn huffman_8_stores_flat_near_flat_and_steep_trees() {
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let spread = [1, 2, 4, 40][seed as usize % 4];
        let symbols = 256 - random.below(2) * random.below(200);
        let counts = (0..symbols).map(|symbol| vec![symbol as u8; 1 + random.below(spread).pow(2)]);
        let input: Vec<u8> = counts.flatten().collect();
        let stream = HUFFMAN8.encode(&input, Level::Default);
        plain::check_encoded(HUFFMAN8, Level::Default, &input, &stream);
        assert_eq!(
            (stream[4] % 2, stream.len() % 4),
            (1, 0),
            "the bits must be whole, aligned words"
        );
    }
    let fibonacci = (0..26u8).scan((1, 1), |(a, b), symbol| {
        (*a, *b) = (*b, *a + *b);
        Some(vec![symbol; *a])
    });
    let input: Vec<u8> = fibonacci.flatten().collect();
    plain::check_encoded(
        HUFFMAN8,
        Level::Default,
        &input,
        &HUFFMAN8.encode(&input, Level::Default),
    );
}

#[test]
fn a_lone_symbol_gets_an_unused_neighbour() {
    assert_eq!(HUFFMAN4.encode(&[0; 4], Level::Original), b"\x22\0\0\0\x01\xC0\x01\0\0\0\0\xFF");
}

#[test]
fn only_square_starts_a_match_further_back_than_its_length() {
    let input = [&[0; 17][..], &[0x59]].concat();
    assert_eq!(HEADERLESS.encode(&input, Level::Original), b"\x02\xDC\xFE\x59");
    for level in [Level::Fast, Level::Default, Level::Best] {
        plain::check_encoded(HEADERLESS, level, &input, &HEADERLESS.encode(&input, level));
    }
}

#[test]
fn nintendo_adds_a_flag_byte_after_a_full_last_group() {
    assert_eq!(&YAZ0.encode(b"abcdefgh", Level::Original)[16..], b"\xFFabcdefgh\0");
    assert_eq!(&YAZ0.encode(b"abcdefgh", Level::Best)[16..], b"\xFFabcdefgh");
}

#[test]
fn a_token_stream_refuses_a_high_byte_and_says_where() {
    let mut options = lz77::EncodeOptions::default();
    options.variant = lz77::Variant::TokenStream;
    let error = lz77::encode_with(b"abc\x80", Level::Default, &options).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (&ErrorKind::Unrepresentable { byte: 0x80 }, 3));
}

#[test]
fn input_too_large_for_the_size_field_is_refused() {
    // Untouched zeros take no memory.
    let error = lxp::encode(&vec![0; 1 << 29], Level::Best).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TooLarge { limit: 0x1FFF_FFFF, .. }));
}
