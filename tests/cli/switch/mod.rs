//! Wii U and Switch games.

mod frames;
mod size_tables;

use gamelz::{Level, zstd};

use crate::scratch::Scratch;
use crate::support::archives::sarc;
use crate::support::data::noise;
use crate::support::switch;
use crate::trees::unpacked;

const REPACK: &str = "lzrepack work --like game -O mod";

fn dictionary(id: u32) -> Vec<u8> {
    switch::dictionary(id, &noise(id.into(), 500))
}

/// A `Pack/ZsDic.pack.zs`. The names in it say nothing of the ids.
fn dictionary_pack() -> Vec<u8> {
    frame(&sarc(&[(b"pack.zsdic", &dictionary(1)), (b"zs.zsdic", &dictionary(3))], false), 0)
}

/// `plain` in a frame with this dictionary, or with none for 0.
fn frame(plain: &[u8], id: u32) -> Vec<u8> {
    let mut options = zstd::EncodeOptions::default();
    options.dictionary = (id != 0).then(|| zstd::Dictionary::new(&dictionary(id)).unwrap());
    zstd::encode_with(plain, Level::Fast, &options).unwrap()
}

/// Puts a file in the place of an archive's folder.
fn replace_folder(scratch: &Scratch, name: &str, bytes: &[u8]) {
    std::fs::remove_dir_all(scratch.path(name)).unwrap();
    scratch.write(name, bytes);
}
