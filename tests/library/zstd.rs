use std::io::{BufReader, Read, Write};

use gamelz::archive::{self, OpenOptions};
use gamelz::zstd::{self, DecodeOptions, Decoder, Dictionary, EncodeOptions};
use gamelz::{ErrorKind, Level, format, scan, yaz0};
use proptest::prelude::*;

use crate::support::archives::sarc;
use crate::support::codec::LEVELS;
use crate::support::data::{mixed, noise};
use crate::support::{exercise, switch};

fn dictionary(id: u32) -> Dictionary {
    Dictionary::new(&switch::dictionary(id, &noise(id.into(), 2000))).unwrap()
}

fn encode_with(plain: &[u8], dictionary: &Dictionary) -> Vec<u8> {
    let mut options = EncodeOptions::default();
    options.dictionary = Some(dictionary.clone());
    zstd::encode_with(plain, Level::Default, &options).unwrap()
}

/// As a streaming encoder writes it: with a checksum, and without its size.
fn streamed(plain: &[u8]) -> Vec<u8> {
    let mut encoder = ::zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).unwrap();
    encoder.write_all(plain).unwrap();
    encoder.flush().unwrap();
    encoder.finish().unwrap()
}

fn capped(max_size: u64) -> DecodeOptions {
    let mut options = DecodeOptions::default();
    options.max_size = Some(max_size);
    options
}

#[test]
fn every_level_writes_a_frame_that_a_game_takes() {
    for plain in [Vec::new(), mixed(1, 40_000, 200), vec![0; 9 << 20]] {
        for level in LEVELS {
            let frame = zstd::encode(&plain, level).unwrap();
            let header = *Decoder::new(&frame[..]).unwrap().header();
            assert_eq!((header.decoded_size, header.dictionary), (Some(plain.len() as u64), None));
            let has_checksum = frame[4] & 4 != 0;
            assert!(header.window_size <= 8 << 20 && !has_checksum);
            assert!(::zstd::decode_all(&frame[..]).unwrap() == plain);
            assert!(format::decode(&frame).unwrap() == plain);
        }
    }
}

#[test]
fn a_decoder_takes_no_byte_past_its_frame_however_the_input_is_cut() {
    for length in [0, 1, 5000, 400_000] {
        let plain = mixed(1, length, 256);
        let mut sized = ::zstd::bulk::Compressor::new(1).unwrap();
        sized.include_checksum(true).unwrap();
        for frame in [sized.compress(&plain).unwrap(), streamed(&plain)] {
            let file = [&frame[..], b"after"].concat();
            assert!(zstd::decode(&file).unwrap() == plain);
            for piece in [1, 7, file.len()] {
                let mut decoder = Decoder::new(BufReader::with_capacity(piece, &file[..])).unwrap();
                let mut decoded = Vec::new();
                decoder.read_to_end(&mut decoded).unwrap();
                assert!(decoded == plain && decoder.consumed() == frame.len() as u64);
            }
        }
    }
}

#[test]
fn a_dictionary_is_chosen_by_the_id_in_the_frame() {
    let plain = noise(3, 2000);
    let frame = encode_with(&plain, &dictionary(3));
    assert!(frame.len() < 100);
    assert_eq!(zstd::decode(&frame).unwrap_err().kind(), &ErrorKind::NoDictionary { id: 3 });

    let mut options = DecodeOptions::default();
    options.dictionaries = vec![dictionary(1), dictionary(3)];
    assert_eq!(zstd::decode_with(&frame, &options).unwrap(), plain);
    let mut peer = ::zstd::bulk::Decompressor::with_dictionary(dictionary(3).bytes()).unwrap();
    assert_eq!(peer.decompress(&frame, 2000).unwrap(), plain);
}

#[test]
fn dictionaries_are_read_alone_or_from_a_pack() {
    let [one, two] = [1, 2].map(dictionary);
    let pack = sarc(&[(b"a", one.bytes()), (b"b", two.bytes()), (b"note", b"text")], false);
    let ids = |file: &[u8]| -> Result<Vec<_>, String> {
        let found = archive::dictionaries(file).map_err(|error| error.to_string())?;
        Ok(found.iter().map(Dictionary::id).collect())
    };
    assert_eq!(ids(two.bytes()), Ok(vec![2]));
    assert_eq!(ids(&zstd::encode(&pack, Level::Fast).unwrap()), Ok(vec![1, 2]));
    assert_eq!(ids(b"text").unwrap_err(), "not a zstd dictionary, or a pack of them");
    assert_eq!(ids(&one.bytes()[..12]).unwrap_err(), "the dictionary has damaged tables at 0x8");
    assert_eq!(
        ids(&switch::dictionary(0, &[1; 9])).unwrap_err(),
        "the dictionary has no id at 0x4"
    );
}

#[test]
fn sizes_and_windows_are_held_to_the_limits() {
    let too_large = |frame: &[u8]| zstd::decode_with(frame, &capped(999)).unwrap_err().to_string();
    for frame in [zstd::encode(&[0; 1000], Level::Fast).unwrap(), streamed(&[0; 1000])] {
        assert_eq!(too_large(&frame), "the decoded size is over the limit of 999 bytes");
        assert_eq!(zstd::decode_with(&frame, &capped(1000)).unwrap(), [0; 1000]);
    }
    let terabyte =
        [b"\x28\xB5\x2F\xFD\xC0\x58", &(1u64 << 40).to_le_bytes()[..], b"\x01\0\0"].concat();
    assert!(too_large(&terabyte).starts_with("the decoded size"));
    assert!(!matches!(zstd::decode(&terabyte).unwrap_err().kind(), ErrorKind::OutOfMemory));
    assert!(
        too_large(b"\x28\xB5\x2F\xFD\x00\xA0\x01\0\0").starts_with("the frame's window is over")
    );
}

#[test]
fn each_fault_is_named() {
    let frame = streamed(&noise(1, 100));
    let wrong_checksum = [&frame[..frame.len() - 4], b"sum!"].concat();
    let cases: [(&[u8], &str); 6] = [
        (b"Yaz0", "not a zstd frame"),
        (&frame[..5], "input ends at 0x5, inside the header"),
        (b"\x28\xB5\x2F\xFD\x08\0\0\0\0", "bad zstd header at 0x4"),
        (&frame[..50], "input ends at 0x32"),
        (&wrong_checksum, "checksum does not match"),
        (b"\x28\xB5\x2F\xFD\x20\x01\x07\0\0", "damaged zstd data"),
    ];
    for (bytes, words) in cases {
        let message = zstd::decode(bytes).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    // Two bytes, under a header that declares one or three.
    for declared in [1, 3] {
        let frame = [&b"\x28\xB5\x2F\xFD\x20"[..], &[declared], b"\x11\0\0ab"].concat();
        assert!(zstd::decode(&frame).is_err());
    }
}

#[test]
fn an_archive_opens_through_a_frame_and_goes_back_with_its_dictionary() {
    let inner = yaz0::encode(&sarc(&[(b"a", b"old")], false), Level::Fast).unwrap();
    let old = encode_with(&inner, &dictionary(2));
    assert_eq!(archive::open(&old).unwrap_err().kind(), &ErrorKind::NoDictionary { id: 2 });

    let mut options = OpenOptions::default();
    options.dictionaries = vec![dictionary(2)];
    let opened = archive::open_with(&old, &options).unwrap();
    let mut contents = archive::Contents::from(&opened.archive().unwrap());
    contents.files[0].1 = b"new";
    let new = opened.rebuild(&contents, Level::Default).unwrap().bytes;
    assert_eq!(
        Decoder::new(&new[..]).unwrap_err().to_string(),
        zstd::decode(&old).unwrap_err().to_string()
    );
    let reopened = archive::open_with(&new, &options).unwrap();
    assert_eq!(reopened.archive().unwrap().members[0].data, b"new");
}

#[test]
fn a_scan_finds_frames_only_when_asked_since_all_does_not_have_their_format() {
    let [bare, needy] = [streamed(b"bare"), encode_with(b"needy", &dictionary(1))];
    let file = [&noise(1, 131_070)[..], &bare, b"\x28\xB5\x2F\xFD false", &needy].concat();
    assert_eq!(scan::streams(&file), []);

    let mut options = scan::ScanOptions::default();
    options.zstd = true;
    let found = scan::streams_with(&file, &options);
    let [scan::Found { header, offset: 131_070, decoded_size: 4, .. }] = found[..] else {
        panic!("{found:?}")
    };
    assert!(format::every().iter().any(|format| format.name() == header.format()));
    options.dictionaries = vec![dictionary(1)];
    assert_eq!(scan::streams_with(&file, &options)[1].size, needy.len() as u64);
}

proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn a_damaged_frame_is_refused_or_decodes_one_way(seed: u64, at in 0..90usize, byte: u8) {
        let plain = mixed(seed, 3000, 40);
        for mut frame in [zstd::encode(&plain, Level::Fast).unwrap(), streamed(&plain)] {
            let at = at % frame.len();
            frame[at] = byte;
            exercise::zstd_frame(&frame);
        }
    }
}
