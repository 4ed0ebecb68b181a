use gamelz::{ErrorKind, Level, lxp};
use proptest::prelude::*;

use crate::decode::{assert_refused, container};
use crate::support::cell::words;
use crate::support::codec::{HUFFMAN4, HUFFMAN8};
use crate::support::data::noise;
use crate::support::plain;

proptest! {
    #![proptest_config(crate::seeded(24))]

    /// Random bits reach the longest codes, and put every strand's start anywhere in a code.
    #[test]
    fn the_fast_loop_agrees_with_the_tree_walk_on_arbitrary_codes(seed: u64, steepness in 0..5usize, size in 0..40_000u32) {
        let shifts = noise(seed, 4 * 20_000);
        let skewed: Vec<u8> = noise(!seed, 20_000).iter().zip(shifts.chunks(4))
            .map(|(&byte, shifts)| shifts[..steepness].iter().fold(byte, |byte, shift| byte >> (shift % 4)))
            .collect();
        for (codec, method) in [(HUFFMAN4, 2), (HUFFMAN8, 3)] {
            let sound = codec.encode(&skewed, Level::Default);
            let tree = &sound[4..][..2 * usize::from(sound[4]) + 2];
            plain::check_decoded(codec, &sound, 3000);
            plain::check_decoded(codec, &container(method, size, &[tree, &noise(seed, 16_000)].concat()), 3000);
        }
    }
}

#[test]
fn huffman_bits_start_directly_after_the_tree_with_the_low_nibble_first() {
    // Two pairs, so the bits are not aligned: 0 is 1, 10 is 2 and 11 is 3.
    let payload = b"\x02\x80\x01\xC0\x02\x03\0\0\0\x58";
    assert_eq!(lxp::decode(&container(3, 4, payload)).unwrap(), [1, 2, 3, 1]);
    assert_eq!(lxp::decode(&container(2, 2, payload)).unwrap(), [0x21, 0x13]);
    let broken = ErrorKind::Malformed { problem: "broken Huffman node" };
    assert_refused(HUFFMAN8, &container(3, 1, b"\x01\xC1ab\0\0\0\0"), broken.clone(), 5);
    assert_refused(HUFFMAN4, &container(2, 1, b"\x01\xC0ab\0\0\0\0"), broken, 5);
}

#[test]
fn huffman_codes_may_be_longer_than_a_word() {
    // A chain: symbol n is n ones and a zero.
    let chain = (0..99).flat_map(|symbol| [symbol, if symbol == 98 { 0xC0 } else { 0x80 }]);
    let tree: Vec<u8> = [100, 0x80].into_iter().chain(chain).chain([99, 100]).collect();
    let bits = words([!0, !0, !0 << 1].repeat(300));
    assert_eq!(lxp::decode(&container(3, 300, &[tree, bits].concat())).unwrap(), [95; 300]);
}

/// A Huffman container of the given tree and codes, each a value and its length.
fn huffman(
    method: u32,
    size: usize,
    tree: &[u8],
    codes: impl Iterator<Item = (u32, u32)>,
) -> Vec<u8> {
    let mut bits: Vec<_> = codes
        .flat_map(|(code, length)| (0..length).rev().map(move |bit| code >> bit & 1))
        .collect();
    bits.resize(bits.len().next_multiple_of(32), 0);
    let packed = bits.chunks(32).map(|bits| bits.iter().fold(0, |word, bit| word << 1 | bit));
    container(method, size as u32, &[tree, &words(packed.collect::<Vec<_>>())].concat())
}

#[test]
fn huffman_codes_that_never_fall_into_step_are_decoded_all_the_same() {
    // Every code is 11 bits long, and the last one picks the symbol.
    let tree = [&[11][..], &[0; 19], &[0xC0, 0xC0, 3, 9]].concat();
    let codes = noise(5, 40_000);
    let stream =
        |method, size| huffman(method, size, &tree, codes.iter().map(|&code| (code.into(), 11)));
    let symbols: Vec<u8> = codes.iter().map(|code| [3, 9][usize::from(code & 1)]).collect();
    let pairs: Vec<u8> = symbols.chunks(2).map(|pair| pair[1] << 4 | pair[0]).collect();
    assert!(lxp::decode(&stream(3, 40_000)) == Ok(symbols));
    assert!(lxp::decode(&stream(2, 20_000)) == Ok(pairs));
}

#[test]
fn a_broken_huffman_node_matters_only_where_a_code_leads_to_it() {
    // 00 is 0, 01 is 1, 100 is 2 and 101 is 3. The node at 11 is broken, and a wrong start finds it.
    let tree = b"\x04\x00\xC0\x01\x00\x01\xC0\x3F\x02\x03";
    let mut symbols: Vec<u8> = noise(6, 30_000).iter().map(|byte| byte % 4).collect();
    let stream = |symbols: &[u8]| {
        let code = |&symbol: &u8| [(0, 2), (1, 2), (4, 3), (5, 3), (6, 3)][usize::from(symbol)];
        huffman(3, symbols.len(), tree, symbols.iter().map(code))
    };
    assert!(lxp::decode(&stream(&symbols)).unwrap() == symbols);
    for at in [40, 7000, 19_000, 29_990] {
        let sound = std::mem::replace(&mut symbols[at], 4);
        let (start, result) = HUFFMAN8.stream(&stream(&symbols), 1 << 20);
        assert!(start == symbols[..at] && result.unwrap_err().offset() == 11, "broken at {at}");
        symbols[at] = sound;
    }
}
