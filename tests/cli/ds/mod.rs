//! Nintendo DS games, as ROMs and as the folders that ndstool makes of them.

#[cfg(unix)]
mod boot;
mod folder;
mod rom;

use crate::scratch::Scratch;
use crate::support::codec::BLZ;
use crate::support::data::mixed;
use crate::support::ds::fields::u32_at;
use crate::support::ds::rom::{Overlay, Rom, arm9, compressed, compressed_arm9};

const PACKED: &str = "overlay/overlay_0000.bin";
const LOOKALIKE: &str = "overlay/overlay_0001.bin";

fn code() -> Vec<u8> {
    mixed(1, 3000, 4)
}

/// Plain code that would decode as BLZ.
fn lookalike() -> Vec<u8> {
    compressed(&[b"a plain head", &[0; 900][..]].concat())
}

fn game() -> Rom {
    Rom {
        arm9: compressed_arm9(&arm9(0x6000)),
        overlays: vec![Overlay::compressed(&code()), Overlay::plain(&lookalike())],
        ..Rom::with_files(&[("text", b"old")])
    }
}

/// What the game makes of its first overlay's `file`, by the `table`.
fn loaded(table: &[u8], file: &[u8]) -> Vec<u8> {
    let [size, stored] = [8, 28].map(|at| u32_at(table, 32 + at));
    let code = match stored >> 24 & 1 {
        0 => file[..size].to_vec(),
        _ => BLZ.decode(&file[..stored & 0xFF_FFFF]).unwrap(),
    };
    assert_eq!(code.len(), size);
    code
}

/// The files that `lzrepack -l` lists for `work`.
fn listed(scratch: &Scratch, source: &str) -> Vec<String> {
    let lines = scratch.json(&format!("lzrepack -ql work --like {source}"));
    lines.iter().map(|line| line["file"].as_str().unwrap().into()).collect()
}
