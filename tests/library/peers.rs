//! Other people's crates read what we write, and we read what they write.

use std::io::Cursor;

use gamelz::Level;
use orthrus_ncompress::prelude::{Yay0, Yaz0};

use crate::support::codec::*;
use crate::support::data::mixed;

fn inputs() -> impl Iterator<Item = Vec<u8>> {
    (1..12).map(|seed| mixed(seed, 50 * (seed as usize).pow(3), [4, 256][seed as usize % 2]))
}

#[test]
fn mio0_is_what_crunch64_reads_and_writes() {
    let plain = crate::support::data::mixed(1, 30_000, 40);
    let ours = crate::support::codec::MIO0.encode(&plain, gamelz::Level::Original);
    assert!(*crunch64::mio0::compress(&plain).unwrap() == ours);
    assert!(*crunch64::mio0::decompress(&ours).unwrap() == plain);
}

#[test]
fn their_decoders_accept_our_streams() {
    for (plain, level) in inputs().flat_map(|plain| LEVELS.map(|level| (plain.clone(), level))) {
        assert!(*Yaz0::decompress_from(&YAZ0.encode(&plain, level)).unwrap() == plain);
        assert!(*Yay0::decompress_from(&YAY0.encode(&plain, level)).unwrap() == plain);
        assert!(*crunch64::yaz0::decompress(&YAZ0.encode(&plain, level)).unwrap() == plain);

        let stream = HEADERLESS.encode(&plain, level);
        let decoded = lzs::Lzs::new(0)
            .decompress(lzs::SliceReader::new(&stream), lzs::VecWriter::with_capacity(0));
        assert!(decoded.unwrap() == plain);

        let mut bios = LZ10.encode(&plain, level);
        bios[..4].copy_from_slice(&((plain.len() as u32) << 8 | 0x10).to_le_bytes());
        assert!(rust_lzss::decompress(&mut Cursor::new(bios)).unwrap() == plain);
    }
}

#[test]
fn our_decoders_accept_their_streams() {
    for plain in inputs() {
        assert!(YAZ0.decode(&crunch64::yaz0::compress(&plain).unwrap()).unwrap() == plain);
        assert!(YAY0.decode(&crunch64::yay0::compress(&plain).unwrap()).unwrap() == plain);
    }
}

#[test]
fn original_lzss_is_okumuras_with_either_fill() {
    for (plain, fill) in inputs().flat_map(|plain| [(plain.clone(), 0), (plain, 0x20)]) {
        let theirs = lzs::Lzs::new(fill)
            .compress(lzs::SliceReader::new(&plain), lzs::VecWriter::with_capacity(0));
        let theirs = theirs.unwrap();
        let mut encoding = gamelz::lzss::EncodeOptions::default();
        (encoding.variant, encoding.fill) = (gamelz::lzss::Variant::Headerless, fill);
        assert!(gamelz::lzss::encode_with(&plain, Level::Original, &encoding).unwrap() == theirs);
        let mut decoding = gamelz::lzss::DecodeOptions::default();
        (decoding.variant, decoding.fill) = (encoding.variant, fill);
        assert!(gamelz::lzss::decode_with(&theirs, &decoding).unwrap() == plain);
    }
}
