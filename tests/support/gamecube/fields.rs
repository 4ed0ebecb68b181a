//! Reads and writes a disc's fields by their offsets, apart from the library.

use std::ops::Range;

pub const DOL_START: usize = 0x420;
pub const FST_START: usize = 0x424;
pub const FST_SIZE: usize = 0x428;
pub const FST_ROOM: usize = 0x42C;
pub const USER_AREA_START: usize = 0x434;
pub const USER_AREA_SIZE: usize = 0x438;

pub fn word(bytes: &[u8], at: usize) -> usize {
    u32::from_be_bytes(*bytes[at..].first_chunk().unwrap()) as usize
}

pub fn set_word(bytes: &mut [u8], at: usize, value: usize) {
    bytes[at..at + 4].copy_from_slice(&(value as u32).to_be_bytes());
}

pub fn fst(disc: &[u8]) -> &[u8] {
    &disc[word(disc, FST_START)..][..word(disc, FST_SIZE)]
}

/// Each entry's path, and where its data is. A directory's path ends in `/`, and it has no data.
pub fn entries(fst: &[u8]) -> Vec<(String, Range<usize>)> {
    let count = word(fst, 8);
    let mut around = vec![(0, count, String::new())];
    let mut entries = Vec::new();
    for index in 1..count {
        around.retain(|&(_, end, _)| index < end);
        let (parent, _, folder) = around.last().unwrap();
        let [head, first, second] = [0, 4, 8].map(|at| word(fst, 12 * index + at));
        let name = fst[12 * count + (head & 0xFF_FFFF)..].split(|&byte| byte == 0).next().unwrap();
        let path = folder.clone() + &encoding_rs::SHIFT_JIS.decode(name).0;
        if head >> 24 == 0 {
            entries.push((path, first..first + second));
        } else {
            assert_eq!(first, *parent, "the parent of {path}");
            entries.push((format!("{path}/"), 0..0));
            around.push((index, second, format!("{path}/")));
        }
    }
    entries
}

/// Where the file at `path` lies.
#[track_caller]
pub fn file_range(disc: &[u8], path: &str) -> Range<usize> {
    entries(fst(disc)).into_iter().find(|(name, _)| name == path).expect(path).1
}

#[track_caller]
pub fn file<'a>(disc: &'a [u8], path: &str) -> &'a [u8] {
    &disc[file_range(disc, path)]
}
