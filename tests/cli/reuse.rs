//! Every tool that is given an original keeps what it can of its stream.

use gamelz::archive::{self, Contents, Format};
use gamelz::{Level, format};

use crate::scratch::Scratch;
use crate::support::codec::*;
use crate::support::data::mixed;
use crate::support::edits::patch_size;

/// Some content, and the same with more than one thread's share inserted.
fn versions() -> (Vec<u8>, Vec<u8>) {
    let plain = mixed(1, 900_000, 256);
    let new = [&plain[..300_000], &mixed(2, 600_000, 30), &plain[300_100..]].concat();
    (plain, new)
}

#[test]
fn like_writes_what_the_library_does_on_any_number_of_threads() {
    let (plain, new) = versions();
    for codec in [YAZ0, YAY0, LZ10, NLZ10, LZ11, BLZ, CELL] {
        let old = codec.encode(&plain, Level::Original);
        let scratch = Scratch::with(&[("old", &old)]);
        for (flags, level) in
            [("-j1", Level::Default), ("-j4", Level::Default), ("--fast", Level::Fast)]
        {
            let written = scratch.output(&format!("{} -q --like old {flags}", codec.tool()), &new);
            assert!(
                written == format::encode_like(&new, &old, level).unwrap(),
                "{codec:?} {flags}"
            );
            assert!(patch_size(&written, &old) < 4096, "{codec:?} {flags}");
        }
    }
}

#[test]
fn like_keeps_nothing_of_another_variant() {
    let plain = mixed(1, 50_000, 256);
    let scratch = Scratch::with(&[("old", &NLZ10.encode(&plain, Level::Original))]);
    let written = scratch.output("nlz --like old --variant lz11 --pad 1", &plain);
    assert!(written == LZ11.encode(&plain, Level::Default));
}

#[test]
fn like_keeps_the_tokens_under_another_prefix() {
    let plain = mixed(1, 50_000, 256);
    let old = NLZ10.encode(&plain, Level::Fast);
    let written =
        Scratch::with(&[("old", &old)]).output("nlz --like old --prefix COMP --pad 1", &plain);
    assert!(written == [b"COMP", &old[..]].concat());
}

#[test]
fn a_folder_of_originals_is_kept_from_but_one_model_for_several_inputs_is_not() {
    let plain = mixed(1, 50_000, 256);
    let old = YAZ0.encode(&plain, Level::Fast);
    let scratch = Scratch::with(&[("game/a", &old), ("in/a", &plain), ("in/b", b"other")]);
    scratch.run("yaz0 -q -r in --like game -O paired").success();
    assert!(scratch.read("paired/a").starts_with(&old));
    scratch.run("yaz0 -r in --like game/a -O modelled").success();
    assert!(scratch.read("modelled/a").starts_with(&YAZ0.encode(&plain, Level::Default)));
}

#[test]
fn the_result_may_replace_the_original() {
    let (plain, new) = versions();
    let old = YAZ0.encode(&plain, Level::Original);
    let scratch = Scratch::with(&[("course.szs", &old), ("new", &new)]);
    scratch.run("yaz0 --like course.szs new -fo course.szs").success();
    assert!(scratch.read("course.szs") == format::encode_like(&new, &old, Level::Default).unwrap());
}

#[test]
fn mkarc_and_lzrepack_keep_the_stream_around_an_archive() {
    let members = [1, 2, 3].map(|seed| mixed(seed, 200_000, 256));
    let mut contents = Contents::default();
    contents.files.extend(
        ["a", "b", "c"].into_iter().zip(&members).map(|(name, data)| (name.into(), &data[..])),
    );
    let plain = archive::build(Format::Sarc, &contents, &Default::default()).unwrap().bytes;
    let old = YAZ0.encode(&plain, Level::Original);
    let scratch = Scratch::with(&[("course.szs", &old)]);
    scratch.run("lzunpack course.szs -O work").success();
    scratch.write("work/course.szs/b", &[b"an edit", &members[1][..]].concat());

    scratch.run("lzrepack work --like course.szs -O mod").success();
    let new = scratch.read("mod/course.szs");
    assert!(new.len() <= old.len() + 256 && patch_size(&old, &new) < 4096);
    assert!(scratch.output("mkarc -q work/course.szs --like course.szs", b"") == new);
}
