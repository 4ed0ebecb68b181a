//! What must hold of any ROM, however damaged, and of any edit to it.

use gamelz::archive::{self, Contents, Format};

use super::super::data::{Random, mixed};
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

/// Unedited, a ROM comes back. With the edits that `seed` picks, it is refused or reads back right.
pub fn rebuild(bytes: &[u8], seed: u64) {
    let mut original = bytes.to_vec();
    if original.len() >= 0x160 {
        seal(&mut original);
    }
    let Some(listed) = archive::parse(&original).ok().filter(|rom| rom.format == Format::Nds)
    else {
        return;
    };
    if let Ok(built) = archive::rebuild(&original, &Contents::from(&listed)) {
        assert!(built.bytes == original);
    }
    let files = listed.members.iter().map(|member| (member.name.clone(), member.data.to_vec()));
    let files = edited(files.collect(), &mut Random::new(seed));
    let mut contents = Contents::from(&listed);
    contents.files = files.iter().map(|(name, bytes)| (name.clone(), &bytes[..])).collect();
    let built = match archive::rebuild(&original, &contents) {
        Ok(built) => built.bytes,
        Err(error) => return assert!(!error.to_string().contains("does not read back"), "{error}"),
    };
    // The members at the top describe the others, and may have been changed for them.
    let below_top = |contents: Contents<'_>| {
        let files = contents.files.into_iter().filter(|(name, _)| name.contains('/'));
        let mut files: Vec<_> = files.map(|(_, bytes)| bytes.to_vec()).collect();
        files.sort();
        files
    };
    assert!(below_top(Contents::from(&archive::parse(&built).unwrap())) == below_top(contents));
}

fn edited(mut files: Vec<(String, Vec<u8>)>, random: &mut Random) -> Vec<(String, Vec<u8>)> {
    for number in 0..1 + random.below(3) {
        let chosen = random.below(files.len());
        let bytes = &mut files[chosen].1;
        match random.below(5) {
            0 => bytes.resize(random.below(3) * random.below(900), 7),
            1 if !bytes.is_empty() => {
                let at = random.below(bytes.len());
                bytes[at] ^= 1 << random.below(8);
            }
            2 => drop(files.swap_remove(chosen)),
            kind => {
                let folder = if kind == 3 { "data" } else { "data/new" };
                files.push((format!("{folder}/{number}"), vec![1; random.below(3) * 300]));
            }
        }
    }
    files
}
