use std::io::{self, BufReader, Read};

use gamelz::{ErrorKind, Level, lxp, lz77, lzss, yaz0};
use proptest::prelude::*;

use crate::support::cell::words;
use crate::support::codec::*;
use crate::support::data::{mixed, noise};
use crate::support::plain;

fn sting(fields: [u32; 3], body: &[u8]) -> Vec<u8> {
    [b"LZ77", &words(fields)[..], body].concat()
}

fn nintendo(magic: &[u8], fields: [u32; 3], body: &[u8]) -> Vec<u8> {
    [magic, &words(fields.map(u32::swap_bytes))[..], body].concat()
}

pub fn container(method: u32, size: u32, payload: &[u8]) -> Vec<u8> {
    [&words([size << 3 | method])[..], payload].concat()
}

#[track_caller]
pub fn assert_refused(codec: Codec, stream: &[u8], kind: ErrorKind, offset: u64) {
    let error = codec.decode(stream).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (&kind, offset));
    plain::check_decoded(codec, stream, 3);
}

proptest! {
    #![proptest_config(crate::seeded(24))]

    #[test]
    fn results_do_not_depend_on_how_the_input_is_cut(seed: u64, length in 0..30_000usize, piece in 2..900usize) {
        for codec in CODECS {
            let plain = codec.fit(&mixed(seed, length, 256));
            let stream = codec.encode(&plain, Level::Default);
            plain::check_decoded(codec, &stream, piece);
            prop_assert!(codec.stream(&stream, piece) == (plain, Ok(stream.len() as u64)), "{codec:?}");
        }
    }

    #[test]
    fn damage_gives_the_same_result_in_the_fast_and_careful_loops(seed: u64, at: usize, value: u8) {
        for codec in CODECS {
            let mut stream = codec.encode(&codec.fit(&mixed(seed, 12_000, 256)), Level::Fast);
            let at = at % stream.len();
            stream[at] = value;
            plain::check_decoded(codec, &stream, 500);
        }
    }

    /// `decode` has a loop of its own for these.
    #[test]
    fn short_streams_decode_as_others_do_whether_cut_or_damaged(seed: u64, length in 0..1700usize, value: u8) {
        for codec in [YAZ0, YAY0, MIO0, NLZ10, LZ11, FF7, HEADERLESS] {
            let stream = codec.encode(&mixed(seed, length, 256), Level::Original);
            let size = stream.len();
            for at in (0..size.min(24)).chain(size.saturating_sub(12)..size) {
                let mut damaged = stream.clone();
                damaged[at] ^= value;
                for stream in [&stream[..=at], &damaged] {
                    plain::check_decoded_up_to(codec, stream, &[], Some(1500));
                }
            }
        }
    }

    /// Random tokens reach distances and overlaps that no encoder of ours writes.
    #[test]
    fn the_fast_loop_agrees_with_a_plain_decoder_on_arbitrary_tokens(seed: u64) {
        let tokens = noise(seed, 20_000);
        let literals = |flags: u8| noise(!seed, 4608).chunks(9).flat_map(|group| [&[flags], &group[1..]].concat()).collect::<Vec<_>>();
        let cell_data: Vec<_> = tokens.iter().map(|&byte| byte.max(1)).collect();
        let cell_flags = [vec![0; 32], noise(!seed, 968)].concat();
        let streams = [
            (HEADERLESS, tokens.clone()),
            (YAZ0, nintendo(b"Yaz0", [40_000, 0, 0], &[literals(0xFF), tokens.clone()].concat())),
            (LZ10, container(1, 40_000, &[literals(0), tokens].concat())),
            (LZ11, [&words([2_000_000 << 8 | 0x11])[..], &literals(0), &noise(seed, 20_000)].concat()),
            (CELL, sting([400_000, 8000, 1016], &[cell_flags, cell_data].concat())),
        ];
        for (codec, stream) in streams {
            let Some(tokens) = plain::tokens(codec, &stream) else { continue };
            // A last match may pass the size, and the count of Cell's tokens is arbitrary.
            let (decoded, _) = codec.stream(&stream, stream.len());
            prop_assert!(decoded.len() > 39_000 && plain::expand(&tokens).starts_with(&decoded), "{codec:?}");
        }
    }
}

#[test]
fn a_stream_cut_at_any_byte_is_an_error_at_that_byte() {
    for codec in CODECS.into_iter().filter(|&codec| codec != HEADERLESS) {
        let plain = codec.fit(&mixed(7, 5000, 256));
        let stream = codec.encode(&plain, Level::Default);
        for cut in 0..stream.len() {
            let (start, result) = codec.stream(&stream[..cut], 4096);
            assert_eq!(result.unwrap_err().offset(), cut as u64, "{codec:?}");
            assert!(plain.starts_with(&start), "{codec:?} cut at {cut}");
        }
    }
}

#[test]
fn a_decoder_takes_nothing_from_beyond_its_stream() {
    for codec in CODECS.into_iter().filter(|&codec| codec != HEADERLESS) {
        for length in [0, 1, 100, 131_072, 229_376, 229_500, 700_000] {
            let plain = codec.fit(&mixed(length as u64, length, 7));
            let stream = codec.encode(&plain, Level::Fast);
            let followed = [&stream[..], &noise(1, 500)].concat();
            for piece in [13, followed.len()] {
                let expected = (plain.clone(), Ok(stream.len() as u64));
                assert!(codec.stream(&followed, piece) == expected, "{codec:?}, {length} bytes");
            }
        }
    }
}

#[test]
fn a_finished_decoder_does_not_wait_for_more_input() {
    struct Stalled;
    impl Read for Stalled {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::WouldBlock.into())
        }
    }
    let plain = mixed(3, 600_000, 5);
    for variant in [STORED, LZ10, HUFFMAN4, HUFFMAN8, RLE, ZLIB] {
        let stream = variant.encode(&plain, Level::Fast);
        let mut decoder = lxp::Decoder::new(BufReader::new(stream.chain(Stalled))).unwrap();
        assert_eq!(io::copy(&mut decoder, &mut io::sink()).unwrap(), 600_000, "{variant:?}");
    }
}

#[test]
fn callers_can_cap_the_decoded_size() {
    for codec in CODECS {
        let stream = codec.encode(&[1; 70_000], Level::Fast);
        assert_eq!(codec.decode_capped(&stream, Some(70_000)).unwrap().len(), 70_000);
        let error = codec.decode_capped(&stream, Some(69_999)).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::TooLarge { limit: 69_999, .. }), "{codec:?}");
    }
}

#[test]
fn a_capped_decoder_stops_at_the_first_literal_too_many() {
    let mut options = lzss::DecodeOptions::default();
    (options.variant, options.max_size) = (lzss::Variant::Headerless, Some(2));
    let mut decoder = lzss::Decoder::with_options(&[0xFF; 40][..], &options).unwrap();
    assert!(decoder.read_to_end(&mut Vec::new()).is_err());
    assert_eq!(decoder.consumed(), 4);
}

#[test]
fn a_header_that_claims_gigabytes_is_just_a_short_stream() {
    let expected = Some(u32::MAX.into());
    assert_refused(
        YAZ0,
        &nintendo(b"Yaz0", [!0, 0, 0], b"\xFFa"),
        ErrorKind::Truncated { decoded: 1, expected },
        18,
    );
    assert_refused(
        YAY0,
        &nintendo(b"Yay0", [!0, !9, !0], b"a"),
        ErrorKind::Truncated { decoded: 0, expected },
        17,
    );
    assert_refused(
        FF7,
        b"\xFF\xFF\xFF\xFF\xFFa",
        ErrorKind::LengthPastEnd { declared: u32::MAX.into() },
        6,
    );
}

#[test]
fn yaz0_refuses_matches_outside_the_output() {
    let stream = |size, body| nintendo(b"Yaz0", [size, 0, 0], body);
    assert_eq!(yaz0::decode(&stream(4, b"\xBFa\x10\x00")).unwrap(), b"aaaa");
    assert_refused(
        YAZ0,
        &stream(4, b"\x80a\x10\x01"),
        ErrorKind::BadDistance { distance: 2, decoded: 1 },
        18,
    );
    assert_refused(YAZ0, &stream(3, b"\x80a\x10\x00"), ErrorKind::Overrun { expected: 3 }, 18);
    assert_refused(YAZ0, b"LZ77", ErrorKind::WrongFormat { expected: "Yaz0" }, 0);
}

#[test]
fn yay0_stays_inside_its_areas() {
    let problem = |problem| ErrorKind::Malformed { problem };
    let stream = |words_at, bytes_at, body| nintendo(b"Yay0", [40, words_at, bytes_at], body);
    assert_refused(YAY0, &stream(20, 20, b"\x80\0\0\0a"), problem("the match area runs out"), 20);
    assert_refused(
        YAY0,
        &stream(24, 20, b""),
        problem("Yay0 areas are out of order in the header"),
        8,
    );
    let underrun = ErrorKind::Underrun { decoded: 8, expected: 40 };
    assert_refused(YAY0, &stream(17, 17, b"\xFFabcdefghi"), underrun, 25);
}

#[test]
fn cell_tokens_have_to_agree_with_the_size() {
    let stream = |size, data: &[u8]| sting([size, 2, 17], &[b"\x40", data].concat());
    assert_eq!(lz77::decode(&stream(6, b"a\x01\x02")).unwrap(), b"aaaaaa");
    assert_refused(
        CELL,
        &stream(6, b"a\x00\x02"),
        ErrorKind::BadDistance { distance: 0, decoded: 1 },
        18,
    );
    assert_refused(CELL, &stream(5, b"a\x01\x02"), ErrorKind::Overrun { expected: 5 }, 18);
    assert_refused(
        CELL,
        &stream(7, b"a\x01\x02"),
        ErrorKind::Underrun { decoded: 6, expected: 7 },
        20,
    );
    assert_refused(
        CELL,
        &sting([4, 3, 17], b"\x40a\x01\x00b"),
        ErrorKind::Overrun { expected: 4 },
        20,
    );
    assert_refused(
        CELL,
        &sting([99, 20, 17], b"\0abc"),
        ErrorKind::OutOfBounds { what: "the flags", end: 17 },
        16,
    );
}

#[test]
fn sting_variants_are_told_from_the_header() {
    use lz77::Variant::*;
    let cases: [(_, _, &[u8]); 7] = [
        // Incompressible: the published rules alone would take it for a token stream.
        (sting([3, 3, 17], b"\0abc"), Cell, b"abc"),
        (sting([4, 2, 20], b"\x40\0\0\0a\x01\x00"), Cell, b"aaaa"),
        (sting([4, 9, 0], b"a\x88\x00"), TokenStream, b"aaaa"),
        (sting([0, 3, 0], b"\x40a\xF0\x00"), FlagByte, b"aaa"),
        // A tail that the size counts, one that it does not, and one past the end.
        (sting([0, 4, 19], b"\0abcd"), FlagByte, b"abcd"),
        (sting([0, 2, 21], b"\0ab--cd"), FlagByte, b"abcd"),
        (sting([9, 2, 99], b"\0ab"), FlagByte, b"ab"),
    ];
    for (stream, variant, plain) in cases {
        assert_eq!(lz77::Decoder::new(&stream[..]).unwrap().header().variant, variant);
        assert_eq!(lz77::decode(&stream).unwrap(), plain);
        plain::check_decoded(CELL, &stream, 2);
    }
    assert_refused(CELL, &sting([0, 3, 19], b"\0abcd"), ErrorKind::Overrun { expected: 3 }, 20);
}

#[test]
fn a_count_of_tokens_near_the_maximum_does_not_overflow() {
    let expected = Some(u32::MAX.into());
    assert_refused(
        CELL,
        &sting([!0, !0, 0x2000_0010], b""),
        ErrorKind::Truncated { decoded: 0, expected },
        16,
    );
}

#[test]
fn lzss_reads_fill_before_the_start_and_may_end_after_any_token() {
    assert_eq!(lzss::decode(b"\x04\0\0\0\x01a\xEC\xF2padding").unwrap(), b"a\0\0a\0\0");
    assert_eq!(lzss::decode(b"\x0a\0\0\0\xFFabcdefgh\xFF").unwrap(), b"abcdefgh");
    assert_refused(
        FF7,
        b"\x03\0\0\0\x01a\xEC\xF2",
        ErrorKind::Truncated { decoded: 1, expected: None },
        7,
    );
    let mut options = lzss::DecodeOptions::default();
    (options.variant, options.fill, options.size) = (lzss::Variant::Headerless, b' ', Some(4));
    assert_eq!(lzss::decode_with(b"\x01a\xEC\xF2", &options).unwrap(), b"a  a");
}

#[test]
fn empty_containers_have_no_payload_and_methods_6_and_7_are_errors() {
    for method in 0..6 {
        assert_eq!(lxp::decode(&container(method, 0, b"")).unwrap(), b"");
    }
    for method in [6, 7] {
        assert_refused(
            LZ10,
            &container(method.into(), 1, b"a"),
            ErrorKind::UnknownMethod { method },
            0,
        );
    }
}

#[test]
fn a_last_match_or_run_is_cut_at_the_size() {
    assert_eq!(lxp::decode(&container(1, 5, b"\x40a\xF0\x00")).unwrap(), b"aaaaa");
    assert_eq!(lxp::decode(&container(4, 5, b"\x01ab\xFFc")).unwrap(), b"abccc");
}

#[test]
fn stray_bytes_before_a_zlib_checksum_never_give_wrong_output() {
    let plain = mixed(1, 200, 30);
    let stream = ZLIB.encode(&plain, Level::Default);
    let (body, checksum) = stream.split_at(stream.len() - 4);
    for gap in 1..=5 {
        let damaged = [body, &vec![0x2B; gap], checksum].concat();
        plain::check_decoded(ZLIB, &damaged, 7);
        match lxp::decode(&damaged) {
            Ok(decoded) => assert!(gap <= 3 && decoded == plain),
            Err(error) => assert_eq!(error.kind(), &ErrorKind::Checksum),
        }
    }
}

#[test]
fn zlib_has_its_checksum_and_size_verified() {
    let stream = ZLIB.encode(&[5; 100], Level::Default);
    let end = stream.len();
    let mut damaged = stream.clone();
    damaged[end - 1] ^= 1;
    assert_refused(ZLIB, &damaged, ErrorKind::Checksum, end as u64);
    let underrun = ErrorKind::Underrun { decoded: 100, expected: 101 };
    assert_refused(ZLIB, &container(5, 101, &stream[4..]), underrun, end as u64);
    let error = lxp::decode(&container(5, 99, &stream[4..])).unwrap_err();
    assert_eq!(error.kind(), &ErrorKind::Overrun { expected: 99 });
}
