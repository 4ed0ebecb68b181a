use gamelz::archive::{self, BuildOptions, Contents, Format};
use gamelz::scan;

use super::{edit, with_words};
use crate::editing::{assert_refused, member, names, try_edit};
use crate::support::data::Random;
use crate::support::gamecube::disc::{self, Disc};
use crate::support::gamecube::fields::{DOL_START, FST_SIZE, FST_START, fst};
use crate::support::image;

fn refusal(disc: &[u8]) -> String {
    archive::parse(disc).map(|_| ()).unwrap_err().to_string()
}

#[test]
fn members_have_dolphins_names() {
    let small = Disc::small();
    let disc = small.bytes();
    let expected = "sys/boot.bin sys/bi2.bin sys/apploader.img sys/main.dol sys/fst.bin \
                    files/audio/long.adp files/audio/whole.adp files/first.bin files/none.bin \
                    files/second.bin files/twin1 files/twin2 files/z_last.bin files/テスト.txt";
    assert_eq!(names(&disc).join(" "), expected);
    let listed = archive::parse(&disc).unwrap();
    assert_eq!(listed.format, Format::Gcm);
    assert_eq!(listed.directories, ["sys", "files", "files/audio", "files/empty"]);
    assert_eq!(member(&disc, "sys/boot.bin"), disc[..0x440]);
    assert_eq!(member(&disc, "sys/bi2.bin"), disc[0x440..0x2440]);
    assert_eq!(member(&disc, "sys/apploader.img"), disc::apploader(0x40));
    assert_eq!(member(&disc, "sys/main.dol"), small.dol);
    assert_eq!(member(&disc, "sys/fst.bin"), fst(&disc));
    assert_eq!(member(&disc, "files/first.bin"), disc[0x8404..][..1001]);
}

#[test]
fn a_disc_is_identified_and_its_header_alone_is_not() {
    let disc = Disc::small().bytes();
    assert_eq!(scan::identify(&disc).kind, "gcm");
    for header in [&disc[..0x440], &disc[..0x2440]] {
        assert!(!archive::is_archive(header));
    }
}

#[test]
fn a_cut_or_damaged_disc_is_refused_with_the_reason() {
    let disc = Disc::small().bytes();
    for length in [0x100, 0x2450, 0x2600, 0x2710, 0x2_9000, 0x3_0000 + 776] {
        assert!(refusal(&disc[..length]).contains("cut short"), "{length:#x}");
    }
    let damaged = |at, value| refusal(&with_words(disc.clone(), &[(at, value)]));
    assert!(damaged(DOL_START, 0).contains("no program"));
    assert!(damaged(FST_START, 0).contains("no table"));
    assert!(damaged(FST_SIZE, usize::MAX).contains("cut short or damaged"));
    assert!(damaged(0x2700, 0).contains("has no root"));
}

#[test]
fn a_disc_with_an_iso_9660_volume_is_refused_unless_that_is_in_a_file() {
    let mut disc = Disc::small().bytes();
    disc[0x8000..0x8006].copy_from_slice(b"\x01CD001");
    assert!(refusal(&disc).contains("ISO 9660"));
    assert!(refusal(&with_words(disc, &[(DOL_START, 0)])).contains("ISO 9660"));

    let mut disc = Disc::with_entries(0x9000, &[("a", 0x8000, 6)]).bytes();
    disc[0x8000..0x8006].copy_from_slice(b"\x01CD001");
    assert_eq!(member(&disc, "files/a"), b"\x01CD001");
}

#[test]
fn a_disc_with_a_nameless_file_is_listed_but_not_rebuilt() {
    let disc = Disc::with_entries(0x4000, &[("", 0x3000, 5)]).bytes();
    assert_eq!(names(&disc).last().unwrap(), "files");
    assert_refused(try_edit(&disc, &[("files/new", b"")], &[]), "has no name");
}

#[test]
fn a_disc_cannot_be_made_from_nothing() {
    let disc = Disc::small().bytes();
    let contents = Contents::from(&archive::parse(&disc).unwrap());
    let built = archive::build(Format::Gcm, &contents, &BuildOptions::default());
    assert_refused(built, "only like an original");
}

#[test]
fn a_damaged_disc_is_refused_or_takes_any_edit() {
    let mut random = Random::new(1);
    for disc in disc::seeds() {
        assert!(edit(&disc, &[]) == disc);
        let tables = [0x420, 0x2440, 0x2500, 0x2590, 0x2700, 0x2720, 0x2740];
        for seed in 0..1000 {
            image::rebuild(&image::damaged(&disc, &tables, 0x20, &mut random), seed);
        }
    }
}
