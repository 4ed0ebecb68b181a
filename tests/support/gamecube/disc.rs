//! Lays out a disc as it is told.

use std::fs::File;
use std::io::{Seek, SeekFrom, Write};
use std::path::Path;

use super::super::data::noise;
use super::fields::{self, set_word};

pub const CAPACITY: usize = 1_459_978_240;
pub const STREAM_BLOCK: usize = 0x8000;
const APPLOADER_START: usize = 0x2440;

#[derive(Clone)]
pub struct Disc {
    pub dol: Vec<u8>,
    pub dol_start: usize,
    pub fst_start: usize,
    pub size: usize,
    /// In the table's order: a path, an offset and a size. A directory's path ends in `/`.
    pub entries: Vec<(String, usize, usize)>,
}

impl Disc {
    pub fn with_entries(size: usize, entries: &[(&str, usize, usize)]) -> Self {
        let entries = entries.iter().map(|&(path, offset, size)| (path.into(), offset, size));
        Self {
            dol: dol(0x8000_3100, 0x60),
            dol_start: 0x2500,
            fst_start: 0x2700,
            size,
            entries: entries.collect(),
        }
    }

    /// Its data is not in the table's order, two files share theirs, and some entries are empty.
    pub fn small() -> Self {
        Self::with_entries(
            0x6_0000,
            &[
                ("audio/", 0, 0),
                ("audio/long.adp", 0x1_8000, 0x8020),
                ("audio/whole.adp", 0x2_8000, 0x8000),
                ("empty/", 0, 0),
                ("first.bin", 0x8404, 1001),
                ("none.bin", 0x87F0, 0),
                ("second.bin", 0x87F0, 4000),
                ("twin1", 0x9800, 500),
                ("twin2", 0x9800, 500),
                ("z_last.bin", 0x3_0000, 777),
                ("テスト.txt", 0xA000, 10),
            ],
        )
    }

    /// Noise fills its files and its gaps, as junk fills a retail disc's.
    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = noise(1, self.size);
        for (offset, part) in self.system() {
            bytes[offset..][..part.len()].copy_from_slice(&part);
        }
        bytes
    }

    /// Writes it with holes for its files and gaps, which is quick at any size.
    pub fn write_sparse(&self, path: &Path) {
        let mut file = File::create(path).unwrap();
        file.set_len(self.size as u64).unwrap();
        for (offset, part) in self.system() {
            file.seek(SeekFrom::Start(offset as u64)).unwrap();
            file.write_all(&part).unwrap();
        }
    }

    /// All but the files, each part with its offset.
    pub fn system(&self) -> [(usize, Vec<u8>); 4] {
        let fst = self.fst();
        [
            (0, self.header(fst.len())),
            (APPLOADER_START, apploader(0x40)),
            (self.dol_start, self.dol.clone()),
            (self.fst_start, fst),
        ]
    }

    fn header(&self, fst_size: usize) -> Vec<u8> {
        let mut header = vec![0; APPLOADER_START];
        header[..6].copy_from_slice(b"GLZE01");
        header[0x20..0x26].copy_from_slice(b"gamelz");
        let user_area = (self.fst_start + fst_size).next_multiple_of(STREAM_BLOCK);
        for (at, value) in [
            (0x1C, 0xC233_9F3D),
            (fields::DOL_START, self.dol_start),
            (fields::FST_START, self.fst_start),
            (fields::FST_SIZE, fst_size),
            // As when the game's other disc has a larger table.
            (fields::FST_ROOM, fst_size + 64),
            (fields::USER_AREA_START, user_area),
            (fields::USER_AREA_SIZE, CAPACITY - user_area),
        ] {
            set_word(&mut header, at, value);
        }
        header
    }

    fn fst(&self) -> Vec<u8> {
        let paths: Vec<_> = self.entries.iter().map(|(path, ..)| path.as_str()).collect();
        let (mut nodes, mut names) = (vec![1 << 24, 0, paths.len() + 1], Vec::new());
        for (index, (path, offset, size)) in self.entries.iter().enumerate() {
            let own = path.trim_end_matches('/');
            let (folder, name) = own.split_at(own.rfind('/').map_or(0, |slash| slash + 1));
            nodes.extend(if path.ends_with('/') {
                let parent = paths.iter().position(|&path| path == folder).map_or(0, |at| at + 1);
                let count = paths.iter().filter(|other| other.starts_with(path)).count();
                [1 << 24 | names.len(), parent, 1 + index + count]
            } else {
                [names.len(), *offset, *size]
            });
            names.extend(encoding_rs::SHIFT_JIS.encode(name).0.iter().chain(&[0]));
        }
        nodes.into_iter().flat_map(|word| (word as u32).to_be_bytes()).chain(names).collect()
    }
}

/// One with `size` bytes after its header.
pub fn apploader(size: usize) -> Vec<u8> {
    let mut apploader = [&b"2026/01/01"[..], &[0; 22], &noise(2, size)].concat();
    set_word(&mut apploader, 0x14, size - 0x20);
    set_word(&mut apploader, 0x18, 0x20);
    apploader
}

/// A program with one section.
pub fn dol(address: usize, size: usize) -> Vec<u8> {
    let mut dol = [vec![0; 0x100], noise(size as u64, size)].concat();
    for (at, value) in [(0, 0x100), (0x48, address), (0x90, size), (0xE0, address)] {
        set_word(&mut dol, at, value);
    }
    dol
}

/// Discs that are small enough for a fuzzer: with gaps, and cut off after the last file.
pub fn seeds() -> Vec<Vec<u8>> {
    let entries = [
        ("a", 0x2900, 50),
        ("b/", 0, 0),
        ("b/empty", 0x2900, 0),
        ("b/inner/", 0, 0),
        ("b/twin", 0x2900, 50),
        ("main.dol", 0x2500, 0x160),
        ("あ", 0x2804, 33),
    ];
    [0x2C00, 0x2932].map(|size| Disc::with_entries(size, &entries).bytes()).into()
}
