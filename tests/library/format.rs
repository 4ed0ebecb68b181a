use gamelz::{Level, format, yaz0};

use crate::deadline::Deadline;
use crate::support::codec::*;
use crate::support::data::{mixed, noise};

#[test]
fn the_shared_tests_cover_every_format_in_the_table() {
    let plain = mixed(1, 3000, 256);
    for format in format::all() {
        assert!(CODECS.iter().any(|codec| codec.tool() == format.name()), "{format:?}");
        for level in LEVELS {
            let packed = format.encode(&plain, level).unwrap();
            assert_eq!(format::detect(&packed).map(format::Format::name), Some(format.name()));
            assert!(format.decode(&packed).unwrap() == plain);
        }
    }
}

#[test]
fn a_file_of_unknown_format_is_decoded_and_imitated_with_its_padding() {
    for codec in
        CODECS.into_iter().chain([BLZ]).filter(|codec| ![HEADERLESS, NLZ_STORED].contains(codec))
    {
        let [old, new] = [1, 2].map(|seed| codec.fit(&mixed(seed, 3001, 200)));
        let padded = |plain: &[u8]| {
            let mut stream = codec.encode(plain, Level::Best);
            stream.resize(stream.len().next_multiple_of(if codec == BLZ { 1 } else { 32 }), 0);
            stream
        };
        let model = padded(&old);
        assert!(format::decode(&model).unwrap() == old, "{codec:?}");
        if model.len() > codec.encode(&old, Level::Best).len() || codec == BLZ {
            assert!(
                format::encode_like(&new, &model, Level::Best).unwrap() == padded(&new),
                "{codec:?}"
            );
        }
    }
    assert_eq!(
        format::decode(b"plain text").unwrap_err().to_string(),
        "not a known compressed format"
    );
}

#[test]
fn original_takes_the_compressor_that_wrote_the_model() {
    let plain = mixed(1, 20_000, 4);
    let mut options = yaz0::EncodeOptions::default();
    options.compressor = yaz0::Compressor::Galaxy;
    let model = yaz0::encode_with(&plain, Level::Original, &options).unwrap();
    assert!(model != yaz0::encode(&plain, Level::Original).unwrap());
    assert!(format::encode_like(&plain, &model, Level::Original).unwrap() == model);
}

#[test]
fn no_level_depends_on_the_number_of_threads() {
    let _deadline = Deadline::start();
    // Runs and periods never fall into step with a parse that starts elsewhere.
    let plain =
        [mixed(1, 500_000, 5), vec![0; 300_000], noise(2, 700).repeat(400), noise(3, 250_000)]
            .concat();
    for level in LEVELS {
        let [one, many] = [1, 5].map(|threads| {
            let mut options = yaz0::EncodeOptions::default();
            options.threads = threads;
            yaz0::encode_with(&plain, level, &options).unwrap()
        });
        assert!(one == many && yaz0::decode(&one).unwrap() == plain, "{level:?}");
        if level == Level::Original {
            assert!(one.starts_with(&crunch64::yaz0::compress(&plain).unwrap()));
        }
    }
}

#[test]
fn little_endian_yay0_opens_as_it_is_written_and_as_version_0_1_wrote_it() {
    let (mut writing, mut reading) =
        (yaz0::EncodeOptions::default(), yaz0::DecodeOptions::default());
    (writing.variant, writing.little_endian, reading.little_endian) =
        (yaz0::Variant::Yay0, true, true);
    for length in [0, 1, 256, 5000, 65_536, 300_000] {
        let plain = mixed(1, length, 256);
        let new = yaz0::encode_with(&plain, Level::Fast, &writing).unwrap();
        let mut old = YAY0.encode(&plain, Level::Fast);
        old[4..8].reverse();
        assert_eq!(new[8..12], *old[8..12].iter().rev().copied().collect::<Vec<_>>());
        assert!(
            [new, old].iter().all(|stream| yaz0::decode_with(stream, &reading).unwrap() == plain)
        );
    }
}

#[test]
fn an_empty_model_is_followed_in_the_format_that_it_is_detected_as() {
    let stream = gamelz::format::encode_like(b"new", &[0; 4], gamelz::Level::Default).unwrap();
    assert_eq!(gamelz::lxp::decode(&stream).unwrap(), b"new");
}
