//! An edit keeps the rest of the old stream.

use gamelz::archive::{self, Contents, Format};
use gamelz::{Level, format, yaz0};
use proptest::prelude::*;

use crate::support::codec::*;
use crate::support::data::{Random, mixed, noise};
use crate::support::edits::*;
use crate::support::plain;

const ADDED: &[u8] = b"an edit of about forty bytes, inserted. ";
/// Those whose words are the same wherever they stand.
const MOVABLE: [Codec; 9] = [YAZ0, YAY0, MIO0, LZ10, NLZ10, LZ11, BLZ, CELL, FLAG_BYTE];

fn inserted(old: &[u8], at: usize) -> Vec<u8> {
    [&old[..at], ADDED, &old[at..]].concat()
}

/// Streams of `plain` that other people's encoders wrote.
fn by_peers(plain: &[u8]) -> [(Codec, Vec<u8>); 5] {
    let writer = lzs::VecWriter::with_capacity(0);
    let tokens = lzs::Lzs::new(0).compress(lzs::SliceReader::new(plain), writer).unwrap();
    [
        (YAZ0, crunch64::yaz0::compress(plain).unwrap().into()),
        (YAY0, crunch64::yay0::compress(plain).unwrap().into()),
        (MIO0, crunch64::mio0::compress(plain).unwrap().into()),
        (LZ11, nlzss11::compress(plain)),
        (FF7, [&(tokens.len() as u32).to_le_bytes()[..], &tokens].concat()),
    ]
}

#[track_caller]
fn assert_is_small_change(old: &[u8], new: &[u8], most: usize) {
    let (growth, patch) = (new.len() as i64 - old.len() as i64, patch_size(old, new));
    assert!(growth <= 256 && patch <= most, "{growth:+} bytes, and a patch of {patch}");
}

proptest! {
    #![proptest_config(crate::seeded(16))]

    #[test]
    fn any_edits_of_other_peoples_streams_are_right(seed: u64, length in 5000..60_000usize, alphabet in 2..=256usize) {
        let (plain, mut random) = (mixed(seed, length, alphabet), Random::new(seed));
        for (codec, old) in by_peers(&plain) {
            let mut new = plain.clone();
            for level in [Level::Default, Level::Fast, Level::Default] {
                new = edited(&new, &mut random);
                pack_like(codec, &new, &old, level);
            }
        }
    }

    #[test]
    fn any_edit_is_right_in_every_dialect(seed: u64, length in 20_000..90_000usize) {
        let (plain, mut random) = (mixed(seed, length, 200), Random::new(seed));
        for codec in MOVABLE {
            let new = [&edited(&plain, &mut random)[..], &[0; 99]].concat();
            pack_like(codec, &new, &codec.encode(&plain, Level::Fast), Level::Default);
        }
    }
}

#[test]
fn any_tokens_can_be_kept_or_else_are_replaced() {
    for seed in 0..150 {
        fuzz(&noise(seed, 30_000));
        fuzz(&noise(seed, seed as usize / 2));
    }
}

#[test]
fn a_small_edit_makes_a_small_patch() {
    let plain = mixed(1, 1_100_000, 256);
    // A table near the start changes, something is inserted, and something else removed.
    let mut new = inserted(&[&plain[..800_000], &plain[800_123..]].concat(), 300_000);
    new[40..900].iter_mut().step_by(12).for_each(|byte| *byte ^= 0x28);
    for codec in MOVABLE {
        let old = codec.encode(&plain, Level::Original);
        for level in [Level::Fast, Level::Default] {
            let stream = pack_like(codec, &new, &old, level);
            assert_is_small_change(&old, &stream, 4096);
        }
    }
}

#[test]
fn bytes_that_are_overwritten_cost_only_the_groups_that_they_spoil() {
    let plain = mixed(2, 600_000, 256);
    let mut new = plain.clone();
    new.iter_mut().skip(777).step_by(50_000).for_each(|byte| *byte ^= 1);
    for codec in [YAZ0, NLZ10, FF7] {
        let old = codec.encode(&plain, Level::Original);
        assert_is_small_change(&old, &pack_like(codec, &new, &old, Level::Default), 4096);
    }
}

#[test]
fn the_same_content_gives_the_same_stream() {
    for length in [40, 3000, 100_000] {
        let plain = mixed(3, length, 16);
        for (codec, old) in by_peers(&plain).into_iter().filter(|(codec, _)| *codec != LZ11) {
            assert!(pack_like(codec, &plain, &old, Level::Default).starts_with(&old), "{codec:?}");
        }
    }
}

#[test]
fn the_shortest_streams_are_kept_too() {
    for length in 1..40 {
        let plain = mixed(length, length as usize, 3);
        for codec in [YAZ0, YAY0, NLZ10, LZ11, CELL] {
            let old = codec.encode(&plain, Level::Best);
            assert!(pack_like(codec, &plain, &old, Level::Fast).starts_with(&old), "{codec:?}");
        }
    }
}

#[test]
fn parts_that_change_places_are_kept() {
    let [first, second, third] = [4, 5, 6].map(|seed| mixed(seed, 150_000, 256));
    let old = YAZ0.encode(&[&first[..], &second, &third].concat(), Level::Original);
    let new = pack_like(YAZ0, &[third, first, second].concat(), &old, Level::Default);
    assert_is_small_change(&old, &new, 4096);
}

#[test]
fn an_edit_in_one_of_several_copies_keeps_them_all() {
    let plain = mixed(7, 100_003, 256).repeat(5);
    // Each copy has other tokens, so the wrong copy's would show.
    let old = YAZ0.encode(&plain, Level::Original);
    for at in [20_000, 230_000, 410_000] {
        let new = pack_like(YAZ0, &inserted(&plain, at), &old, Level::Default);
        assert_is_small_change(&old, &new, 2048);
    }
}

#[test]
fn a_large_addition_keeps_what_was_there() {
    let (plain, added) = (mixed(8, 100_000, 256), noise(9, 900_000));
    let old = YAZ0.encode(&plain, Level::Original);
    let new = pack_like(YAZ0, &[added, plain].concat(), &old, Level::Fast);
    assert!(patch_size(&new, &old) <= 2048);
}

#[test]
fn long_runs_are_kept() {
    for period in [1, 3, 1024] {
        let plain = noise(period as u64, period).repeat(3_000_000 / period);
        // Shorter matches than we would write show which stream they came from.
        let mut tokens =
            plain[..period].iter().map(|&byte| plain::Token::Literal(byte)).collect::<Vec<_>>();
        let run = plain::Token::Match { distance: period, length: 24 };
        tokens.resize(period + (plain.len() - period) / 24, run);
        let (old, plain) = (stream_of(YAZ0, &tokens), plain::expand(&tokens));
        let new = pack_like(YAZ0, &inserted(&plain, 1_000_001), &old, Level::Default);
        assert!(new.len().abs_diff(old.len()) < 2048, "period {period}");
    }
}

#[test]
fn what_has_moved_is_found_among_many_zeros() {
    for record_size in [64, 256, 1024, 5000] {
        let record = |number: u32| [&number.to_be_bytes()[..], &vec![0; record_size - 4]].concat();
        let plain: Vec<_> = (0..2_000_000 / record_size as u32).flat_map(record).collect();
        // At this level the stream is unlike the one that the default level would write.
        let old = YAZ0.encode(&plain, Level::Fast);
        let new = pack_like(YAZ0, &inserted(&plain, 500_000), &old, Level::Default);
        assert!(new.windows(64).any(|part| part == &old[old.len() - 200..][..64]), "{record_size}");
        assert_is_small_change(&old, &new, 2048);
    }
}

#[test]
fn data_without_matches_is_right_even_where_no_group_can_be_lined_up() {
    let plain = noise(10, 300_000);
    let literals: Vec<_> = plain.iter().map(|&byte| plain::Token::Literal(byte)).collect();
    let old = stream_of(YAZ0, &literals);
    for count in 1..=8 {
        let new = [&plain[..100_000], &ADDED[..count], &plain[100_000..]].concat();
        assert!(pack_like(YAZ0, &new, &old, Level::Default).len() <= old.len() + 64);
    }
}

#[test]
fn unrelated_content_is_packed_as_if_there_were_no_old_stream() {
    let with_zeros = |seed| [vec![0; 50_000], mixed(seed, 200_000, 256), vec![0; 50_000]].concat();
    let (plain, new) = (with_zeros(11), with_zeros(12));
    for codec in [YAZ0, LZ10, NLZ10, LZ11] {
        let old = codec.encode(&plain, Level::Original);
        for level in [Level::Fast, Level::Default] {
            let alone = codec.encode(&new, level);
            assert!(pack_like(codec, &new, &old, level).starts_with(&alone), "{codec:?}");
        }
    }
}

#[test]
fn best_and_original_encode_everything() {
    let plain = mixed(13, 100_000, 256);
    let (old, new) = (YAZ0.encode(&plain, Level::Fast), inserted(&plain, 50_000));
    for level in [Level::Best, Level::Original] {
        assert!(
            format::encode_like(&new, &old, level).unwrap().starts_with(&YAZ0.encode(&new, level))
        );
    }
}

#[test]
fn a_last_match_that_passes_the_size_is_not_kept() {
    let plain = [mixed(14, 20_000, 256), vec![7; 100]].concat();
    let mut old = NLZ10.encode(&plain, Level::Original);
    let cut = &plain[..plain.len() - 1];
    old[1..4].copy_from_slice(&cut.len().to_le_bytes()[..3]);
    pack_like(NLZ10, cut, &old, Level::Default);
}

#[test]
fn rebuilding_an_archive_keeps_its_stream() {
    let members: Vec<_> = (0..40).map(|seed| mixed(seed, 25_000 + seed as usize, 256)).collect();
    let mut contents = Contents::default();
    contents
        .files
        .extend(members.iter().enumerate().map(|(name, data)| (name.to_string(), &data[..])));
    let plain = archive::build(Format::U8, &contents, &Default::default()).unwrap().bytes;
    let old = yaz0::encode(&plain, Level::Original).unwrap();

    let member = inserted(&members[20], 100);
    contents.files[20].1 = &member;
    let new = archive::open(&old).unwrap().rebuild(&contents, Level::Default).unwrap().bytes;
    assert_is_small_change(&old, &new, 4096);
}
