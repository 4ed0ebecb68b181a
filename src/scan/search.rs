//! Finds streams by their magic, and puts them in order with those found by structure.

use std::collections::VecDeque;

use memchr::memmem::Finder;

use super::{Format, Found, structure};
use crate::lz77;

/// Searched for both magics in turn, while it is still in the cache.
const BLOCK: usize = 128 << 10;
/// No stream with a magic decodes to more than this many times its size.
const MAX_RATIO: u64 = 128;
/// How many times over false magics may have the input decoded, before they are cut short.
const PATIENCE: u64 = 8;
/// How many magics a stream may still hold after that.
const INNER_MAGICS: usize = 3;
/// What opening a decoder costs, in bytes of input.
const SET_UP: u64 = 1024;

/// Every stream in `input` that decodes, in order. A stream's own bytes are not searched.
///
/// Yaz0, Yaz1, Yay0 and LZ77 are found anywhere. LZSS and Level-5 containers are found as a whole
/// file, in world maps, in Level-5's images, meshes and scripts, and in XPCK, ARC0 and LGP
/// archives.
pub fn streams(input: &[u8]) -> Vec<Found> {
    streams_with_progress(input, &|_| ())
}

/// `progress` is called with each count of bytes searched.
pub(crate) fn streams_with_progress(input: &[u8], progress: &dyn Fn(usize)) -> Vec<Found> {
    let mut structural = structure::streams(input);
    structural.sort_by_key(|found| found.offset);
    let mut structural = structural.into_iter().peekable();
    let mut trials = Trials { input, budget: PATIENCE * input.len() as u64 + (1 << 20) };
    let mut all: Vec<Found> = Vec::new();
    let is_free = |all: &[Found], at| all.last().is_none_or(|last| at >= last.offset + last.size);
    let (mut magics, mut ahead) = (magics(input, progress), VecDeque::new());
    loop {
        ahead.extend(magics.by_ref().take(INNER_MAGICS + 2 - ahead.len()));
        let next = ahead.pop_front();
        let before = |found: &Found| next.is_none_or(|at| found.offset <= at as u64);
        while let Some(found) = structural.next_if(before) {
            if is_free(&all, found.offset) {
                all.push(found);
            }
        }
        let Some(at) = next else { return all };
        if is_free(&all, at as u64) {
            all.extend(trials.run(at, ahead.get(INNER_MAGICS).copied()));
        }
    }
}

/// The offset of every magic, in order.
fn magics(input: &[u8], progress: &dyn Fn(usize)) -> impl Iterator<Item = usize> {
    let finders = [Finder::new(b"Ya"), Finder::new(lz77::MAGIC)];
    (0..input.len()).step_by(BLOCK).flat_map(move |start| {
        let block = &input[start..input.len().min(start + BLOCK + 3)];
        let hits = finders.iter().flat_map(|finder| finder.find_iter(block));
        let is_magic = |&at: &usize| at < BLOCK && Format::by_magic(&block[at..]).is_some();
        let mut offsets: Vec<_> = hits.filter(is_magic).map(|at| start + at).collect();
        offsets.sort_unstable();
        progress(block.len().min(BLOCK));
        offsets
    })
}

struct Trials<'a> {
    input: &'a [u8],
    /// The work that failures may still waste. Each could read to the end, which is quadratic.
    budget: u64,
}

impl Trials<'_> {
    /// The stream at `at`, if there is one. With the budget spent, it has to end by `limit`.
    fn run(&mut self, at: usize, limit: Option<usize>) -> Option<Found> {
        let end = limit.filter(|_| self.budget == 0).unwrap_or(self.input.len());
        let candidate = Some(&self.input[at..end]).filter(|bytes| could_fit(bytes))?;
        let (mut rest, mut decoded) = (candidate, 0);
        let found = Format::by_magic(candidate)?
            .open(&mut rest)
            .and_then(|mut stream| Found::of(&mut stream, |_, so_far| decoded = so_far));
        match found {
            // A magic and twelve zeros are as likely to be a string in a program.
            Ok(found) if found.decoded_size > 0 || at == 0 => Some(found.shifted(at as u64)),
            _ => {
                let wasted = SET_UP + (candidate.len() - rest.len()) as u64 + decoded / 8;
                self.budget = self.budget.saturating_sub(wasted);
                None
            }
        }
    }
}

/// Rules out a header whose size, or whose area of flags, the bytes after it cannot supply.
fn could_fit(bytes: &[u8]) -> bool {
    let Some(header) = bytes.first_chunk() else { return false };
    let fields = crate::stream::header_fields(header);
    let (size, data_at) = match (&header[..4], fields.map(u32::from_le_bytes)) {
        (b"LZ77", [size, tokens, data_at]) if 0 < tokens && tokens <= size && data_at > 16 => {
            (tokens, data_at)
        }
        (b"LZ77", [first, second, _]) => (if first > 0 { first } else { second }, 0),
        (b"Yay0", _) => (u32::from_be_bytes(fields[0]), u32::from_be_bytes(fields[2])),
        _ => (u32::from_be_bytes(fields[0]), 0),
    };
    u64::from(size) <= MAX_RATIO * bytes.len() as u64 && data_at as usize <= bytes.len()
}
