//! What must hold of any ROM or disc, however damaged, and of any edit to it.

use gamelz::archive::{self, Archive, Contents, Format};

use super::data::Random;

/// Unedited, an image comes back. With the edits that `seed` picks, it is refused or reads back right.
pub fn rebuild(original: &[u8], seed: u64) {
    let Ok(listed) = archive::parse(original) else { return };
    let folder = match listed.format {
        Format::Nds => "data",
        Format::Gcm => "files",
        _ => return,
    };
    let mut contents = Contents::from(&listed);
    if let Ok(built) = archive::rebuild(original, &contents) {
        assert!(built.bytes == original);
    }
    let files = edited(&listed, folder, &mut Random::new(seed));
    contents.files = files.iter().map(|(name, bytes)| (name.clone(), &bytes[..])).collect();
    match archive::rebuild(original, &contents) {
        Ok(built) => {
            let found = Contents::from(&archive::parse(&built.bytes).unwrap());
            assert!(independent_files(&found) == independent_files(&contents));
        }
        Err(error) => {
            let is_own_fault = |words| error.to_string().contains(words);
            assert!(
                !["does not read back", "a gap or an overlap"].into_iter().any(is_own_fault),
                "{error}"
            );
        }
    }
}

/// `image` with up to two bytes changed, each within `reach` of the start of one of its `tables`.
pub fn damaged(image: &[u8], tables: &[usize], reach: usize, random: &mut Random) -> Vec<u8> {
    let mut damaged = image.to_vec();
    for _ in 0..random.below(3) {
        let at = tables[random.below(tables.len())] + random.below(reach);
        damaged[at] = [0, 0xFF, damaged[at] ^ 1 << random.below(8)][random.below(3)];
    }
    damaged
}

/// The other members describe these, and may have been changed for them.
fn independent_files<'a>(contents: &Contents<'a>) -> Vec<&'a [u8]> {
    let is_independent = |name: &str| name.contains('/') && !name.starts_with("sys/");
    let files = contents.files.iter().filter(|(name, _)| is_independent(name));
    let mut files: Vec<_> = files.map(|&(_, bytes)| bytes).collect();
    files.sort();
    files
}

/// The members of an `image` after a few edits. New ones go in `folder`.
fn edited(image: &Archive<'_>, folder: &str, random: &mut Random) -> Vec<(String, Vec<u8>)> {
    let mut files: Vec<_> =
        image.members.iter().map(|member| (member.name.clone(), member.data.to_vec())).collect();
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
                let inner = if kind == 3 { "" } else { "/new" };
                files.push((format!("{folder}{inner}/{number}"), vec![1; random.below(3) * 300]));
            }
        }
    }
    files
}
