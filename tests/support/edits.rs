//! Edits of every kind, streams of any tokens, and what must hold where one is packed like the other.

use gamelz::{Level, format};

use super::codec::*;
use super::data::{Random, mixed, noise};
use super::plain::{self, Token};

/// The codecs that [`stream_of`] writes.
pub const INTERLEAVED: [Codec; 4] = [YAZ0, LZ10, NLZ10, LZ11];

/// `old`, after one edit that `random` picks.
pub fn edited(old: &[u8], random: &mut Random) -> Vec<u8> {
    let at = match random.below(8) {
        0 => 0,
        1 => old.len(),
        _ => random.below(old.len() + 1),
    };
    let longest = [2, 50, 50, 3000, 30_000][random.below(5)];
    let count = 1 + random.below(longest);
    let (before, after) = old.split_at(at);
    let (part, rest) = after.split_at(count.min(after.len()));
    let seed = random.below(1000) as u64;
    match random.below(9) {
        0 => [before, &noise(seed, count), after].concat(),
        1 => [before, &mixed(seed, count, 9), after].concat(),
        2 => [before, &vec![0; count], after].concat(),
        3 => [before, rest].concat(),
        4 => [before, &noise(seed, part.len()), rest].concat(),
        5 => [before, part, after].concat(),
        6 => [before, rest, part].concat(),
        7 => [after, before].concat(),
        _ => before.into(),
    }
}

/// A token for each four `bytes`. Some have distance 1, and none was chosen to save anything.
pub fn any_tokens(codec: Codec, bytes: &[u8]) -> Vec<Token> {
    let mut position = 0;
    let token = |&[kind, length, low, high]: &[u8; 4]| {
        let longest = match (codec, kind) {
            (LZ11, 255) => 9000,
            (LZ11 | YAZ0, 240..) => 273,
            _ => 16,
        };
        if kind < 128 || position == 0 {
            position += 1;
            return Token::Literal(low);
        }
        let distance = 1 + usize::from(u16::from_le_bytes([low, high])) % position.min(4096);
        let length = 3 + usize::from(length) * (longest - 3) / 255;
        position += length;
        Token::Match { distance, length }
    };
    bytes.as_chunks().0.iter().map(token).collect()
}

/// The stream of these `tokens`, written straight from the format pages.
pub fn stream_of(codec: Codec, tokens: &[Token]) -> Vec<u8> {
    let size = plain::expand(tokens).len() as u32;
    let mut stream = match codec {
        YAZ0 => [&b"Yaz0"[..], &size.to_be_bytes(), &[0; 8]].concat(),
        LZ10 => (size << 3 | 1).to_le_bytes().into(),
        NLZ10 => (size << 8 | 0x10).to_le_bytes().into(),
        _ => (size << 8 | 0x11).to_le_bytes().into(),
    };
    for group in tokens.chunks(8) {
        let flags_at = stream.len();
        stream.push(0);
        for (index, &token) in group.iter().enumerate() {
            let (value, size) = match token {
                Token::Literal(byte) => (byte.into(), 1),
                Token::Match { distance, length } => match (codec, length, distance - 1) {
                    (YAZ0, 18.., back) => (back << 8 | (length - 18), 3),
                    (YAZ0, _, back) => ((length - 2) << 12 | back, 2),
                    (LZ11, 273.., back) => (1 << 28 | (length - 273) << 12 | back, 4),
                    (LZ11, 17.., back) => ((length - 17) << 12 | back, 3),
                    (LZ11, _, back) => ((length - 1) << 12 | back, 2),
                    (.., back) => ((length - 3) << 12 | back, 2),
                },
            };
            stream.extend(&(value as u32).to_be_bytes()[4 - size..]);
            stream[flags_at] |= u8::from((size == 1) == (codec == YAZ0)) << (7 - index);
        }
    }
    stream
}

/// Packs `new` like the `old` stream, and panics unless the result is right and keeps the rules.
pub fn pack_like(codec: Codec, new: &[u8], old: &[u8], level: Level) -> Vec<u8> {
    let stream = format::encode_like(new, old, level).unwrap();
    plain::check_encoded(codec, level, new, &stream);
    stream
}

/// About how large a patch is: the bytes of `new` that are in no long stretch of `old`.
pub fn patch_size(old: &[u8], new: &[u8]) -> usize {
    const STRETCH: usize = 32;
    let known: std::collections::HashSet<_> = old.windows(STRETCH).collect();
    STRETCH * new.chunks(STRETCH).filter(|stretch| !known.contains(stretch)).count()
}

/// Makes a stream of `bytes`, edits its content, and packs that like it.
pub fn fuzz(bytes: &[u8]) {
    let Some((&[choice, low, high], bytes)) = bytes.split_first_chunk() else { return };
    let codec = INTERLEAVED[usize::from(choice) % 4];
    let tokens = any_tokens(codec, bytes);
    let (old, mut new) = (stream_of(codec, &tokens), plain::expand(&tokens));
    let mut random = Random::new(u16::from_le_bytes([low, high]).into());
    for _ in 0..choice >> 6 {
        new = edited(&new, &mut random);
    }
    // A few bytes without a magic may be no stream, or that of another format.
    if new.len() < 1 << 20
        && format::detect(&old).is_some_and(|format| format.name() == codec.tool())
    {
        pack_like(codec, &new, &old, LEVELS[usize::from(choice >> 2 & 1)]);
    }
}
