//! ROMs to damage and edit at random.

use super::super::data::mixed;
use super::super::image;
use super::fields::seal;
use super::rom::{self, Dsi, Overlay, Rom};

/// Small ROMs that have every kind of piece.
pub fn seeds() -> Vec<Vec<u8>> {
    let code = mixed(1, 300, 4);
    let ds = Rom {
        arm9: [&rom::arm9(0x920), rom::ARM9_FOOTER].concat(),
        overlays: vec![Overlay::compressed(&code), Overlay::plain(&code)],
        alignment: 4,
        is_compact: true,
        is_trimmed: true,
        ..Rom::with_files(&[("a", b"one"), ("b/c", b"two"), ("b/d", b""), ("e/", b"")])
    };
    let signed =
        Rom { trailer: [&b"ac\x01\0"[..], &[1; 0x84], b"appended"].concat(), ..ds.clone() };
    let dsi =
        |has_hashes| Rom { dsi: Some(Dsi { unit: 2, has_hashes, room: 0x400 }), ..ds.clone() };
    [dsi(false), dsi(true), signed, ds].iter().map(Rom::bytes).collect()
}

/// Checks a ROM and the edits that `seed` picks, with its header's CRC made right.
pub fn rebuild(bytes: &[u8], seed: u64) {
    let mut original = bytes.to_vec();
    if original.len() >= 0x160 {
        seal(&mut original);
    }
    image::rebuild(&original, seed);
}
