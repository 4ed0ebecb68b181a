//! Plain files that also read as streams without a magic.

use gamelz::{Level, archive, lxp};

use super::{REPACK, changed, messages, unpacked};
use crate::scratch::Scratch;
use crate::support::archives::{lgp, narc, rarc, xpck};
use crate::support::codec::*;
use crate::support::data::{mixed, noise};

/// Also one zero byte as LZ10.
const NINE: &[u8] = b"\x09\0\0\0\0\0\0\0";

fn container(variant: lxp::Variant, plain: &[u8]) -> Vec<u8> {
    let mut options = lxp::EncodeOptions::default();
    options.variant = Some(variant);
    lxp::encode_with(plain, Level::Default, &options).unwrap()
}

fn weak_containers() -> [Vec<u8>; 4] {
    [
        NINE.into(),
        [&b"\x41"[..], &[0; 15]].concat(),
        container(lxp::Variant::Stored, &noise(1, 300)),
        container(lxp::Variant::Rle, &mixed(1, 900, 9)),
    ]
}

fn layers_of_last(scratch: &Scratch) -> serde_json::Value {
    scratch.json("lzunpack -l game").last().unwrap()["layers"].clone()
}

fn first_member(scratch: &Scratch, name: &str) -> Vec<u8> {
    archive::parse(&scratch.read(name)).unwrap().members[0].data.into()
}

#[test]
fn a_weak_container_opens_only_among_level5s_files() {
    for weak in weak_containers() {
        let layers = |files: &[(&str, &[u8])]| layers_of_last(&unpacked(files));
        let level5 = xpck(&[(b"m", &weak)]);
        assert_eq!(layers(&[("a", &level5)]), serde_json::json!(["xpck", "lxp"]));
        assert_eq!(layers(&[("a/xpck", &level5), ("b", &weak)]), serde_json::json!(["lxp"]));
        assert_eq!(layers(&[("a.xcl", &weak)]), serde_json::json!(["lxp"]));
        assert_eq!(layers(&[("b", &weak)]), serde_json::json!([]));
        for (name, build) in [("narc", narc as fn(&[(&[u8], &[u8])]) -> _), ("rarc", rarc)] {
            let other = build(&[(b"m", &weak)]);
            assert_eq!(layers(&[("a", &level5), ("b", &other)]), serde_json::json!([name]));
        }
    }
}

#[test]
fn what_is_chosen_does_not_change_what_game_it_is() {
    let scratch = unpacked(&[("a/xpck", &xpck(&[(b"m", b"")])), ("b/nine", NINE)]);
    assert_eq!(scratch.output("lzunpack -c game --only b/nine", b""), [0]);
}

#[test]
fn a_container_that_proves_itself_opens_anywhere() {
    let plain = mixed(1, 900, 9);
    for codec in [LZ10, HUFFMAN8, ZLIB] {
        let scratch = unpacked(&[("a", &narc(&[(b"m", &codec.encode(&plain, Level::Default))]))]);
        assert_eq!(scratch.read("work/a/m"), plain);
    }
}

#[test]
fn a_length_before_0xff_is_lzss_only_in_its_own_archives() {
    let entries: [(&[u8], &[u8]); 1] = [(b"mm", b"\x04\0\0\0\xFF\xFF\xFF\xFF")];
    let scratch = unpacked(&[("lgp", &lgp(&entries)), ("narc", &narc(&entries))]);
    assert_eq!([scratch.read("work/lgp/mm").len(), scratch.read("work/narc/mm").len()], [3, 8]);
}

#[test]
fn a_number_before_zeros_is_no_nintendo_stream() {
    let table = b"\x10\x04\0\0\0\0\0\0\0\0\0\0";
    let scratch = unpacked(&[("a", &narc(&[(b"m", table)]))]);
    assert_eq!(scratch.read("work/a/m"), table);
    // As version 0.2.0 left it.
    scratch.write("work/a/m", &[0; 4]);
    assert_eq!(changed(&scratch), [""; 0]);
}

#[test]
fn an_edit_to_a_lookalike_goes_in_as_it_is() {
    let scratch = unpacked(&[("a", &narc(&[(b"m", NINE)]))]);
    scratch.write("work/a/m", b"\x0A\0\0\0\0\0\0\0");
    scratch.output(REPACK, b"");
    assert_eq!(first_member(&scratch, "mod/a"), b"\x0A\0\0\0\0\0\0\0");
}

#[test]
fn a_tree_in_which_a_lookalike_was_decoded_still_goes_back() {
    let plain = noise(1, 300);
    let stored = container(lxp::Variant::Stored, &plain);
    let scratch = unpacked(&[("a", &narc(&[(b"m", &stored), (b"nine", NINE)]))]);
    scratch.write("work/a/m", &plain);
    scratch.write("work/a/nine", &[0]);
    assert_eq!(changed(&scratch), [""; 0]);

    let said = messages(&scratch, "mkarc work/a --like game/a -o out", 0);
    assert!(said.len() == 2 && said[1].contains("nine: it lacks the lxp stream"), "{said:?}");

    let edited = noise(2, 300);
    scratch.write("work/a/m", &edited);
    scratch.says(REPACK, 0, "it is packed with lxp");
    assert_eq!(first_member(&scratch, "mod/a"), container(lxp::Variant::Stored, &edited));
    scratch.write("work/a/m", b"another size");
    scratch.says(&format!("{REPACK} -f"), 0, "pack this file with lxp --like");
}

#[test]
fn an_edit_that_looks_like_a_container_keeps_the_one_around_it() {
    let old = container(lxp::Variant::Stored, b"8 bytes.");
    let scratch = unpacked(&[("a", &xpck(&[(b"m", &old)]))]);
    scratch.write("work/a/m", NINE);
    scratch.output(REPACK, b"");
    assert_eq!(lxp::decode(&first_member(&scratch, "mod/a")).unwrap(), NINE);

    scratch.write("work/a/m", &old[..].iter().map(u8::to_ascii_uppercase).collect::<Vec<_>>());
    let said = messages(&scratch, &format!("{REPACK} -f"), 0);
    assert!(said[0].ends_with("it is not packed again"), "{said:?}");
}
