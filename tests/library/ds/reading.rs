use gamelz::archive::{self, BuildOptions, Contents, Format};
use gamelz::{Level, nlz, scan};

use super::{assert_refused, edit, member, names, with_fields};
use crate::support::data::{Random, mixed, noise};
use crate::support::ds::fields::{seal, set_u16, set_u32, u32_at};
use crate::support::ds::rom::{self, ARM9_FOOTER, Overlay, Rom};
use crate::support::ds::{demo, fuzz};
use crate::support::image;

fn game() -> Rom {
    let code = mixed(1, 900, 4);
    Rom {
        overlays: vec![Overlay::compressed(&code), Overlay::plain(&code)],
        ..Rom::with_files(&[("top", b"1"), ("aa/bb", b"22"), ("void/", b"")])
    }
}

#[test]
fn members_have_ndstools_names_and_a_file_that_nothing_names_has_its_id() {
    let mut rom = game().bytes();
    set_u32(&mut rom, 0x4C, 5 * 8);
    let spare_entry = u32_at(&rom, 0x48) + 4 * 8;
    rom[spare_entry..][..8].fill(0);
    seal(&mut rom);
    let expected = "header.bin arm9.bin arm7.bin y9.bin y7.bin banner.bin data/top data/aa/bb \
                    overlay/overlay_0000.bin overlay/overlay_0001.bin unnamed/0004.bin";
    assert_eq!(names(&rom).join(" "), expected);
    let directories = archive::parse(&rom).unwrap().directories;
    assert_eq!(directories, ["data", "data/aa", "data/void", "overlay", "unnamed"]);
    assert_eq!(member(&rom, "header.bin"), rom[..0x200]);
    assert!(member(&rom, "arm9.bin").ends_with(ARM9_FOOTER));
}

#[test]
fn damage_is_named() {
    let sound = game().bytes();
    let [fnt, fat, y9] = [0x40, 0x48, 0x50].map(|field| u32_at(&sound, field));
    // The list of the root is "top", "aa" and "void".
    let id_of_aa = fnt + u32_at(&sound, fnt) + 7;
    let with = |at, value| with_fields(sound.clone(), &[(at, value)]);
    let mut cycle = sound.clone();
    set_u16(&mut cycle, id_of_aa, 0xF000);
    let mut retitled = sound.clone();
    retitled[0] ^= 1;
    let cases = [
        (sound[..0x6000].to_vec(), "no room for the table of files"),
        (sound[..u32_at(&sound, 0x80) - 1].to_vec(), "no room for a member"),
        (with(0x20, 0xFFFF_FF00), "no room for the ARM9 code"),
        (with(0x68, sound.len() - 4), "no room for the banner"),
        (with(0x30, 0x4200), "the ARM9 code and the ARM7 code overlap at 0x4200"),
        (with(fat + 2 * 8 + 4, u32_at(&sound, fat + 3 * 8) + 1), "a file and a file overlap"),
        (with(fat + 4, 0), "a member ends before it starts"),
        (with(fnt + 8, 0x10000), "no room for"),
        (with(y9 + 0x18, 99), "a file that the ROM lacks"),
        (cycle, "a cycle"),
        (retitled, "the header has a wrong CRC"),
        ([&[0x2E, 0, 0, 0xEA][..], &[0; 0x1FC], &sound].concat(), "a loader"),
    ];
    for (rom, words) in cases {
        assert_eq!(scan::identify(&rom).kind, "nds", "{words}");
        let error = archive::parse(&rom).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_header_alone_and_other_data_with_its_crc_are_no_roms() {
    let rom = game().bytes();
    let mut other = noise(1, 0x9000);
    seal(&mut other);
    for bytes in [&rom[..0x200], &rom[..0x4000], &other] {
        assert!(!archive::is_archive(bytes));
    }
}

#[test]
fn a_compressed_rom_opens_too() {
    let rom = demo::rom();
    assert!(archive::open(&nlz::encode(&rom, Level::Fast).unwrap()).unwrap().bytes() == rom);
}

#[test]
fn a_rom_is_not_built_from_nothing() {
    let built = archive::build(Format::Nds, &Contents::default(), &BuildOptions::default());
    assert_refused(built, "only like an original");
}

#[test]
fn a_scan_finds_the_code_that_the_tables_call_compressed_and_the_files_streams() {
    let code = mixed(1, 900, 4);
    let text = nlz::encode(&code, Level::Fast).unwrap();
    let rom = Rom {
        arm9: rom::compressed_arm9(&rom::arm9(0x6000)),
        overlays: vec![Overlay::plain(&rom::compressed(&code)), Overlay::compressed(&code[..800])],
        ..Rom::with_files(&[("text", &text)])
    };
    let sizes: Vec<_> = scan::streams(&rom.bytes()).iter().map(|one| one.decoded_size).collect();
    assert_eq!(sizes, [0x6000, 800, 900]);
}

#[test]
fn a_damaged_rom_is_refused_or_takes_any_edit() {
    let mut random = Random::new(1);
    for rom in fuzz::seeds() {
        assert!(edit(&rom, &[]) == rom);
        let tables = [0, 0x40, 0x1C0, u32_at(&rom, 0x40), u32_at(&rom, 0x48), u32_at(&rom, 0x50)];
        for seed in 0..400 {
            fuzz::rebuild(&image::damaged(&rom, &tables, 0x50, &mut random), seed);
        }
    }
}
