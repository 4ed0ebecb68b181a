use std::fs;

use predicates::str::contains;

use super::{LOOKALIKE, PACKED, code, game, listed, loaded, lookalike};
use crate::scratch::Scratch;
use crate::support::codec::BLZ;
use crate::support::data::noise;
use crate::support::ds::fields::{file_range, section, set_u32, u32_at};
use crate::support::ds::rom::{
    ARM9_ADDRESS, ARM9_END_FIELD, ARM9_FOOTER, Overlay, Rom, compressed,
};

fn unpacked(rom: &Rom) -> Scratch {
    let scratch = Scratch::with(&[("x.nds", &rom.bytes())]);
    scratch.output("lzunpack x.nds -O work", b"");
    scratch
}

fn first_overlay(rom: &[u8]) -> Vec<u8> {
    loaded(section(rom, 0x50, 0x54), &rom[file_range(rom, 0)])
}

#[test]
fn only_the_code_that_the_tables_call_compressed_is_decoded_and_all_goes_back() {
    let scratch = unpacked(&Rom { arm7: lookalike(), ..game() });
    assert_eq!(scratch.read(format!("work/x.nds/{PACKED}")), code());
    assert_eq!(scratch.read(format!("work/x.nds/{LOOKALIKE}")), lookalike());
    assert_eq!(scratch.read("work/x.nds/arm7.bin"), lookalike());
    assert_eq!(scratch.read("work/x.nds/arm9.bin").len(), 0x6000);
    scratch.output("lzrepack --all work --like x.nds -O same", b"");
    assert!(scratch.read("same/x.nds") == scratch.read("x.nds"));

    scratch.output("unarc x.nds -O stored", b"");
    scratch.output("mkarc -w stored --like x.nds", b"");
    assert!(scratch.read("stored.nds") == scratch.read("x.nds"));
    scratch.says("mkarc -c stored --format nds", 2, "nds");
}

#[test]
fn the_tables_that_follow_an_edit_are_listed_and_named() {
    let scratch = unpacked(&game());
    let edited = [&noise(1, 1500), &code()[1500..]].concat();
    scratch.write(format!("work/x.nds/{PACKED}"), &edited);
    let expected = [PACKED, "header.bin", "y9.bin"].map(|name| format!("x.nds/{name}"));
    assert_eq!(listed(&scratch, "x.nds"), expected);

    let run = scratch.run("lzrepack work --like x.nds -O mod").success();
    let messages = String::from_utf8_lossy(&run.get_output().stderr);
    assert!(messages.contains("y9.bin: it is updated") && !messages.contains("warning"), "{run}");
    let rom = scratch.read("mod/x.nds");
    assert!(first_overlay(&rom) == edited && file_range(&rom, 0).len() < edited.len());
}

#[test]
fn an_overlay_is_stored_plain_if_it_does_not_shrink_and_as_it_is_if_it_is_packed() {
    let scratch = unpacked(&game());
    scratch.write(format!("work/x.nds/{PACKED}"), &noise(1, 3000));
    scratch
        .run("lzrepack work --like x.nds -O mod")
        .success()
        .stderr(contains("no longer shrinks"));
    assert_eq!(first_overlay(&scratch.read("mod/x.nds")), noise(1, 3000));

    scratch.write(format!("work/x.nds/{PACKED}"), &compressed(&[5; 3000]));
    scratch.output("lzrepack -qf work --like x.nds -O mod", b"");
    assert_eq!(first_overlay(&scratch.read("mod/x.nds")), [5; 3000]);
}

#[test]
fn an_overlay_is_decoded_from_where_its_row_says_that_it_ends() {
    let mut rom = game().bytes();
    let (fat, end) = (u32_at(&rom, 0x48), file_range(&rom, 0).end);
    set_u32(&mut rom, fat + 4, end + 40);
    rom[end..end + 40].fill(b'?');
    let scratch = Scratch::with(&[("x.nds", &rom)]);
    assert_eq!(scratch.output(&format!("lzunpack -c x.nds --only x.nds/{PACKED}"), b""), code());

    scratch.output("unarc x.nds -O stored", b"");
    let mut file = scratch.read(format!("stored/{PACKED}"));
    *file.last_mut().unwrap() = 0;
    scratch.write(format!("stored/{PACKED}"), &file);
    assert_eq!(first_overlay(&scratch.output("mkarc -c stored --like x.nds", b"")), code());
}

#[test]
fn an_overlay_that_its_row_wrongly_calls_compressed_stays_as_it_is() {
    let wrong = Overlay { flags: 1, ..Overlay::plain(&code()) };
    let scratch = Scratch::with(&[("x.nds", &Rom { overlays: vec![wrong], ..game() }.bytes())]);
    scratch.says("lzunpack x.nds -O work", 0, "stays a file: it is not BLZ");
    assert_eq!(scratch.read(format!("work/x.nds/{PACKED}")), code());
}

#[test]
fn an_edited_arm9_is_compressed_again_and_says_where_it_ends() {
    let scratch = unpacked(&game());
    let mut edited = scratch.read("work/x.nds/arm9.bin");
    edited[0x5000..0x5800].copy_from_slice(&noise(1, 0x800));
    scratch.write("work/x.nds/arm9.bin", &edited);
    scratch.says("lzrepack work --like x.nds -O mod", 0, "header.bin: it is updated");
    let rom = scratch.read("mod/x.nds");
    let stored = section(&rom, 0x20, 0x2C);
    assert_eq!(u32_at(stored, ARM9_END_FIELD), ARM9_ADDRESS + stored.len());
    assert!(rom[0x4000 + stored.len()..].starts_with(ARM9_FOOTER));
    assert!(BLZ.decode(stored).unwrap()[0x1000..] == edited[0x1000..]);
}

#[test]
fn a_new_file_is_not_judged_by_the_code() {
    let scratch = unpacked(&game());
    scratch.write("work/x.nds/data/new.bin", b"new");
    let run = scratch.run("lzrepack work --like x.nds -O mod").success();
    assert!(!String::from_utf8_lossy(&run.get_output().stderr).contains("warning"), "{run}");
}

#[test]
fn a_damaged_rom_stays_a_file_and_a_refused_edit_writes_nothing() {
    let scratch = unpacked(&game());
    fs::remove_file(scratch.path("work/x.nds/arm7.bin")).unwrap();
    scratch.says("lzrepack work --like x.nds -O mod", 1, "member arm7.bin: it is missing");
    assert_eq!(scratch.files("mod"), [""; 0]);

    let cut = &game().bytes()[..0x5000];
    scratch.write("cut.nds", cut);
    scratch.says("lzunpack cut.nds -O cut", 0, "stays a file: NDS: no room for");
    assert!(scratch.read("cut/cut.nds") == cut);
}

/// Version 0.2.0 only copied a ROM.
#[test]
fn a_tree_that_has_the_rom_as_a_file_goes_back() {
    let rom = game().bytes();
    let scratch = Scratch::with(&[("game/x.nds", &rom), ("work/x.nds", &rom)]);
    assert_eq!(listed(&scratch, "game"), [""; 0]);
    let patched = Rom::default().bytes();
    scratch.write("work/x.nds", &patched);
    scratch.output("lzrepack work --like game -O mod", b"");
    assert!(scratch.read("mod/x.nds") == patched);
    scratch.write("work/x.nds", &[b"X", &patched[1..]].concat());
    scratch.says("lzrepack -f work --like game -O mod", 0, "the header has a wrong CRC");
}
