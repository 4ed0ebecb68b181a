//! Sorts an interleaved stream's groups into separate rows of flags, bytes and match words.

use super::dialect::Dialect;
use super::kernel::{INPUT_MARGIN, Lanes};

/// Steps of 64 tokens in a batch: enough that the stores have settled before they are read.
const STEPS: usize = 8;
/// A flag byte and eight three-byte matches.
const MAX_GROUP: usize = 25;
/// Offsets into a step's input are bytes, so this much input needs no bounds checks.
const STEP_INPUT: usize = 256 + MAX_GROUP;

pub(super) struct Batch {
    /// For each step, its eight flag bytes and how much input it spans.
    pub steps: [(u64, usize); STEPS],
    /// Literals and length bytes.
    pub bytes: [u8; 64 * STEPS + INPUT_MARGIN + 32],
    pub words: [u8; 128 * STEPS + 256 + 32],
}

/// For each flag byte, the shuffles that pick out a group's literals and its match words,
/// provided that no match has a length byte. Unused word lanes repeat the first word.
struct Shuffles {
    literals: [[u8; 16]; 256],
    words: [[u8; 16]; 256],
}

const fn shuffles<D: Dialect>() -> Shuffles {
    let mut table = Shuffles { literals: [[0x80; 16]; 256], words: [[0x80; 16]; 256] };
    let mut flags = 0;
    while flags < 256 {
        let (mut token, mut matches) = (0, 0);
        while token < 8 {
            let bit = if D::LOW_BIT_FIRST { token } else { 7 - token };
            let offset = (token + matches) as u8;
            if (flags >> bit & 1 == 1) == D::SET_FLAG_IS_MATCH {
                table.words[flags][2 * matches] = offset;
                table.words[flags][2 * matches + 1] = offset + 1;
                matches += 1;
            } else {
                table.literals[flags][token - matches] = offset;
            }
            token += 1;
        }
        flags += 1;
    }
    table
}

#[inline(always)]
fn is_match<D: Dialect>(flags: u8, token: u32) -> bool {
    let bit = if D::LOW_BIT_FIRST { token } else { 7 - token };
    (flags >> bit & 1 == 1) == D::SET_FLAG_IS_MATCH
}

impl Batch {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            steps: [(0, 0); STEPS],
            bytes: [0; 64 * STEPS + INPUT_MARGIN + 32],
            words: [0; 128 * STEPS + 256 + 32],
        }
    }

    /// Fills the batch from the start of `input`, and returns how many steps it holds.
    #[inline(always)]
    pub fn sort<D: Dialect>(&mut self, lanes: impl Lanes, mut input: &[u8]) -> usize {
        let table = const { &shuffles::<D>() };
        let (mut bytes, mut words) = (0, 0);
        for step in 0..STEPS {
            let Some(groups) = input.first_chunk::<STEP_INPUT>() else { return step };
            let (mut at, mut all_flags) = (0, 0);
            for group in 0..8 {
                let flags = groups[at & 255];
                all_flags |= u64::from(flags) << (8 * group);
                let tokens: [u8; 16] = *groups[(at & 255) + 1..].first_chunk().unwrap();
                let picked = lanes.shuffle(tokens, table.words[usize::from(flags)]);
                let matches =
                    if D::SET_FLAG_IS_MATCH { flags } else { !flags }.count_ones() as usize;
                if D::MAX_LENGTH > D::MAX_WORD_LENGTH
                    && (lanes.below_16(picked) & 0x5555 | 1 << 16).trailing_zeros()
                        < 2 * matches as u32
                {
                    let tokens: &[u8; 24] = groups[(at & 255) + 1..].first_chunk().unwrap();
                    let mut next = 0;
                    for token in 0..8 {
                        let is_match = is_match::<D>(flags, token);
                        let is_long = is_match & (tokens[next] < 16);
                        self.words[words & 1023..][..2].copy_from_slice(&tokens[next..next + 2]);
                        self.bytes[bytes & 511] = tokens[next + 2 * usize::from(is_match)];
                        words += 2 * usize::from(is_match);
                        bytes += usize::from(!is_match | is_long);
                        next += 1 + usize::from(is_match) + usize::from(is_long);
                    }
                    at += 1 + next;
                    continue;
                }
                let literals = lanes.shuffle(tokens, table.literals[usize::from(flags)]);
                self.bytes[bytes & 511..][..8].copy_from_slice(&literals[..8]);
                self.words[words & 1023..][..16].copy_from_slice(&picked);
                bytes += 8 - matches;
                words += 2 * matches;
                at += 9 + matches;
            }
            self.steps[step] = (all_flags, at);
            input = &input[at..];
        }
        STEPS
    }
}
