//! The tables of real discs. Their files are not in the corpus, so each is given one byte.

use gamelz::archive::{self, Contents};

use crate::read;
use crate::support::gamecube::disc::Disc;
use crate::support::gamecube::fields::{FST_SIZE, entries, fst, set_word, word};

const DATA_START: usize = 0x1_0000;

/// A disc with the `real` table, but for its files' offsets and sizes.
fn shrunk(real: &[u8]) -> Vec<u8> {
    let mut table = real.to_vec();
    let count = word(real, 8);
    for index in (1..count).filter(|index| real[12 * index] == 0) {
        set_word(&mut table, 12 * index + 4, DATA_START + 32 * index);
        set_word(&mut table, 12 * index + 8, 1);
    }
    let empty = Disc::with_entries(DATA_START + 32 * count, &[]);
    let mut disc = empty.bytes();
    disc[empty.fst_start..][..table.len()].copy_from_slice(&table);
    set_word(&mut disc, FST_SIZE, table.len());
    disc
}

/// A file that is taken out and put back gets the place in the table that Nintendo gave it.
pub fn tables() {
    for game in ["kirby", "luigi", "nascar"] {
        let real = read(format!("gamecube/{game}.fst.bin"));
        let paths = |fst| entries(fst).into_iter().map(|(path, _)| path).collect::<Vec<_>>();
        let disc = shrunk(&real);
        let whole = Contents::from(&archive::parse(&disc).unwrap());
        let listed = whole.files.iter().filter_map(|(name, _)| name.strip_prefix("files/"));
        assert!(listed.eq(paths(&real).iter().filter(|path| !path.ends_with('/'))), "{game}");

        let mut fewer = whole.clone();
        let mut number = 0;
        fewer.files.retain(|(name, _)| {
            number += 1;
            name.starts_with("sys/") || number % 3 > 0
        });
        let smaller = archive::rebuild(&disc, &fewer).unwrap().bytes;
        let restored = archive::rebuild(&smaller, &whole).unwrap().bytes;
        assert_eq!(paths(fst(&restored)), paths(&real), "{game}");
        let names = |fst: &[u8]| fst[12 * word(fst, 8)..].to_vec();
        assert!(names(fst(&restored)) == names(&real), "{game}");
    }
}
