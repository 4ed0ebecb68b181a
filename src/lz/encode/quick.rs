//! The quickest parser: one look-up at each position, in a table of where each gram last stood.

use super::finder::{BLOCK, common_length, hash_gram, word_at};
use super::{Effort, Writer};
use crate::lz::dialect::{Dialect, MIN_LENGTH, Match};

const HASH_BITS: u32 = 13;

pub(super) fn parse<D: Dialect>(bytes: &[u8], effort: Effort<'_>, writer: &mut Writer<D>) {
    // The low 16 bits of positions. A stale entry is harmless: every match is compared.
    let mut latest = [0u16; 1 << HASH_BITS];
    let searchable = bytes.len().saturating_sub(8);
    let mut position = 0;
    while position < searchable {
        let block = position..searchable.min(position + BLOCK);
        while position < block.end {
            let word = word_at(bytes, position);
            let slot = &mut latest[hash_gram(word, HASH_BITS)];
            let distance = usize::from((position as u16).wrapping_sub(*slot));
            *slot = position as u16;
            let usable =
                D::DISTANCES.contains(&distance) & (D::MAY_OVERLAP | (distance >= MIN_LENGTH));
            if !(usable & ((word_at(bytes, position - distance) ^ word) << 8 == 0)) {
                writer.literal(word as u8);
                position += 1;
                continue;
            }
            let reach = if D::MAY_OVERLAP { D::MAX_LENGTH } else { distance };
            let length = common_length(
                &bytes[position - distance..],
                &bytes[position..bytes.len().min(position + reach.next_multiple_of(8))],
            )
            .min(reach);
            writer.copy(Match { distance, length }, position);
            let end = position + length;
            if end < searchable {
                for inside in [position + 1, end - 2, end - 1] {
                    latest[hash_gram(word_at(bytes, inside), HASH_BITS)] = inside as u16;
                }
            }
            position = end;
        }
        (effort.progress)(position - block.start);
    }
    bytes[position..].iter().for_each(|&byte| writer.literal(byte));
}
