use std::mem::MaybeUninit;

use gamelz::archive::OpenOptions;
use gamelz::filter::{self, DecodeOptions, Decoder, Settings};
use gamelz::{Error, ErrorKind, Level, lxp, lz77, lzss, nlz, yaz0};

use crate::support::codec::*;
use crate::support::data::mixed;

/// Decodes into a buffer where the size is known, and checks that against a new vector.
#[allow(unsafe_code)]
fn decode(file: &[u8], options: &impl DecodeOptions) -> Result<(Vec<u8>, Vec<String>), Error> {
    let whole = Decoder::new(file, options, None)?.decode();
    let whole = whole.map(|output| (output.bytes, output.warnings));
    let decoder = Decoder::new(file, options, None)?;
    if let Some(size) = decoder.size() {
        let mut buffer = vec![MaybeUninit::new(0xAA); size + 100];
        let warnings = decoder.decode_into(&mut buffer[..size]);
        // SAFETY: every byte had a value from the start.
        let mut bytes: Vec<_> = buffer.iter().map(|byte| unsafe { byte.assume_init() }).collect();
        assert_eq!(bytes.split_off(size), [0xAA; 100], "it wrote past the buffer");
        assert!(warnings.map(|warnings| (bytes, warnings)) == whole);
    }
    whole
}

fn decode_as(codec: Codec, file: &[u8]) -> Result<(Vec<u8>, Vec<String>), Error> {
    match codec {
        Codec::Yaz0(_) => decode(file, &yaz0::DecodeOptions::default()),
        Codec::Lxp(_) => decode(file, &lxp::DecodeOptions::default()),
        Codec::Lz77(_) => decode(file, &lz77::DecodeOptions::default()),
        Codec::Lzss(variant) => {
            let mut options = lzss::DecodeOptions::default();
            options.variant = variant;
            decode(file, &options)
        }
        Codec::Nlz(variant) => {
            let mut options = nlz::DecodeOptions::default();
            options.variant = Some(variant);
            decode(file, &options)
        }
    }
}

#[test]
fn a_buffer_gets_the_same_bytes_and_errors_as_a_vector() {
    for codec in CODECS.into_iter().chain([BLZ]) {
        let plain = codec.fit(&mixed(3, 500_000, 4000));
        let mut file = codec.encode(&plain, Level::Fast);
        assert!(decode_as(codec, &file) == Ok((plain, Vec::new())), "{codec:?}");

        let last = file.len() - 1;
        for at in [4, 8, 12, last / 2, last] {
            file[at] ^= 0x41;
            drop(decode_as(codec, &file));
            file[at] ^= 0x41;
            drop(decode_as(codec, &file[..at]));
        }
    }
}

#[test]
fn a_buffer_is_filled_wherever_the_fast_loop_leaves_off() {
    // The longest matches come nearest to the end of the buffer.
    for plain in [mixed(4, 80_000, 4000), vec![7; 80_000]] {
        for size in (100..plain.len()).step_by(1777) {
            for codec in [YAZ0, YAY0, MIO0, LZ10, LZ11, CELL] {
                let file = codec.encode(&plain[..size], Level::Fast);
                assert!(decode_as(codec, &file).unwrap().0 == plain[..size], "{codec:?}, {size}");
            }
        }
    }
}

#[test]
fn a_size_is_only_stated_where_it_is_exact_and_likely() {
    let options = yaz0::DecodeOptions::default();
    let mut file = YAZ0.encode(b"three laps", Level::Default);
    assert_eq!(Decoder::new(&file, &options, None).unwrap().size(), Some(10));
    file[4] = 0x7F;
    assert_eq!(Decoder::new(&file, &options, None).unwrap().size(), None);

    // Two literals, and a tail that the declared size does not count.
    let tailed = b"LZ77\0\0\0\0\x02\0\0\0\x13\0\0\0\0abtail";
    let mut options = lz77::DecodeOptions::default();
    options.variant = Some(lz77::Variant::FlagByte);
    assert_eq!(decode(tailed, &options).unwrap().0, b"abtail");
}

#[test]
fn an_offset_forces_decoding_and_counts_in_errors() {
    let options = lzss::DecodeOptions::default();
    let plain = [&[0; 4], &b"a table, not a stream"[..]].concat();
    let error = Decoder::new(&plain, &options, None).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::WrongFormat { .. }));
    assert_eq!(Decoder::new(&plain, &options, Some(0)).unwrap().decode().unwrap().bytes, b"");

    let options = yaz0::DecodeOptions::default();
    let rom = [&[7; 100], &YAZ0.encode(b"ghost", Level::Default)[..], &[7; 100]].concat();
    let found = Decoder::new(&rom, &options, Some(100)).unwrap().decode().unwrap();
    assert_eq!((&found.bytes[..], found.warnings.len()), (&b"ghost"[..], 0));
    let cut = Decoder::new(&rom[..119], &options, Some(100)).unwrap().decode();
    assert_eq!(cut.unwrap_err().offset(), 119);
    assert_eq!(Decoder::new(&rom, &options, Some(999)).unwrap_err().offset(), 999);
}

#[test]
fn any_format_is_decoded_within_a_limit_and_what_follows_is_named() {
    let plain = mixed(1, 5000, 100);
    let mut options = OpenOptions::default();
    for codec in [YAZ0, CELL, FF7, LZ10, LZ11, BLZ] {
        let file = codec.encode(&plain, Level::Default);
        options.max_size = Some(5000);
        assert_eq!(filter::decode_any(&file, &options).unwrap().bytes, plain);
        options.max_size = Some(4999);
        let error = filter::decode_any(&file, &options).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::TooLarge { limit: 4999, .. }), "{codec:?}");
    }
    let file = [YAZ0.encode(b"one", Level::Default), vec![7; 40]].concat();
    let warnings = filter::decode_any(&file, &options).unwrap().warnings;
    assert_eq!(warnings, ["40 more bytes follow the stream, from 0x14 (try lzscan)"]);
}

#[test]
fn what_the_caller_chooses_outranks_the_file_to_be_like() {
    let plain = mixed(1, 5000, 100);
    let mut settings = Settings::default();
    settings.pad = Some(64);
    let old = filter::encode(&plain, &settings, |options: &mut nlz::EncodeOptions| {
        options.variant = nlz::Variant::Lz11;
        options.prefix = Some(nlz::Prefix::Comp);
    });
    let old = old.unwrap().bytes;
    assert!(old.starts_with(b"COMP\x11") && old.len().is_multiple_of(64));

    let mut settings = Settings::default();
    settings.like = Some(&old);
    let bare = |options: &mut nlz::EncodeOptions| options.prefix = None;
    let new = filter::encode(&plain[9..], &settings, bare).unwrap().bytes;
    assert!(new[0] == 0x11 && new.len().is_multiple_of(32));

    let error = filter::encode(&plain, &settings, |_: &mut yaz0::EncodeOptions| ()).unwrap_err();
    assert_eq!(error.to_string(), "like: not Yaz0");
    settings.alignment = Some(0x80);
    let error = filter::encode(&plain, &settings, bare).unwrap_err();
    assert_eq!(error.to_string(), "this stream has no alignment field");
}

#[test]
fn options_are_read_from_the_names_that_the_tools_use() {
    assert_eq!(LEVELS.map(|level| level.name().parse()), LEVELS.map(Ok));
    assert_eq!("Yay0".parse(), Ok(yaz0::Variant::Yay0));
    assert_eq!("wiiu".parse(), Ok(yaz0::Compressor::WiiU));
    assert_eq!("0x13".parse(), Ok(nlz::Prefix::Type13));
    let error = "near".parse::<nlz::Compressor>().unwrap_err();
    assert_eq!(error.to_string(), "the compressor has to be farthest or nearest, not \"near\"");
}
