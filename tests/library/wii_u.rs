//! The Wii U's Yaz0 compressor, against its rules spelled out.

use gamelz::{Level, format, yaz0};

use crate::support::codec::YAZ0;
use crate::support::data::{mixed, noise};
use crate::support::plain::{self, Token};

fn encode(input: &[u8], threads: usize) -> Vec<u8> {
    let mut options = yaz0::EncodeOptions::default();
    (options.compressor, options.threads) = (yaz0::Compressor::WiiU, threads);
    yaz0::encode_with(input, Level::Original, &options).unwrap()
}

/// For each position, the one before it that has the same hash.
fn chains(input: &[u8]) -> Vec<Option<usize>> {
    let hash = |gram: &[u8]| gram.iter().fold(0, |hash, &byte| hash << 5 ^ usize::from(byte));
    let mut heads = vec![None; 0x8000];
    input.windows(3).enumerate().map(|(at, gram)| heads[hash(gram) & 0x7FFF].replace(at)).collect()
}

/// The length and distance of the match at `position`, by walking its chain.
fn search(input: &[u8], chains: &[Option<usize>], position: usize) -> (usize, usize) {
    let floor = position.saturating_sub(3820) & !4095;
    let first = chains.get(position).copied().flatten();
    let chain = std::iter::successors(first, |&at| chains[at]).take_while(|&at| at > floor);
    let mut best = (0, 0);
    for (index, at) in chain.enumerate() {
        if position - at > if index == 0 { 4096 } else { 4095 } {
            break;
        }
        let pairs = input[at..].iter().zip(&input[position..]).take(273);
        let length = pairs.take_while(|(a, b)| a == b).count();
        if length > best.0 {
            best = (length, position - at);
        }
    }
    best
}

fn expected_tokens(input: &[u8]) -> Vec<Token> {
    let chains = &chains(input);
    let (mut tokens, mut position) = (Vec::new(), 0);
    while position < input.len() {
        let (length, distance) = search(input, chains, position);
        if length < 3 || length < 32 && search(input, chains, position + 1).0 > length {
            tokens.push(Token::Literal(input[position]));
            position += 1;
        } else {
            tokens.push(Token::Match { distance, length });
            position += length;
        }
    }
    tokens
}

#[test]
fn the_tokens_are_those_of_a_walk_along_the_hash_chains() {
    // These periods put matches at the edges of the window and of the buffer.
    let periodic = [4096, 4095, 3900].map(|period| noise(1, period).repeat(3));
    let crowded = noise(2, 4096).iter().map(|byte| byte % 24).collect::<Vec<_>>().repeat(3);
    let others = [crowded, mixed(3, 13_000, 4), mixed(4, 9000, 256), vec![0; 700], Vec::new()];
    for (index, input) in periodic.iter().chain(&others).enumerate() {
        let stream = encode(input, 1);
        assert!(plain::tokens(YAZ0, &stream).unwrap() == expected_tokens(input), "input {index}");
    }
}

#[test]
fn nothing_follows_a_full_group() {
    assert_eq!(encode(b"12345678", 1)[16..], *b"\xFF12345678");
}

#[test]
fn threads_change_nothing_and_a_model_is_recognised() {
    let input = [mixed(1, 300_000, 5), noise(2, 4096).repeat(70), vec![0; 200_000]].concat();
    let model = encode(&input, 1);
    assert!(encode(&input, 4) == model);
    assert!(yaz0::encode(&input, Level::Original).unwrap() != model);
    assert!(format::encode_like(&input, &model, Level::Original).unwrap() == model);
}
