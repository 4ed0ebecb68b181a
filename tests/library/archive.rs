use gamelz::archive;

use crate::support::archives::{self, BUILDERS, Entry};
use crate::support::exercise;

const ENTRIES: [Entry; 5] = [
    (b"top.bin", b"top"),
    (b"a/empty", b""),
    (b"a/same", b"one"),
    (b"a/b/same", b"two"),
    (b"void/", b""),
];

fn listing(bytes: &[u8]) -> Vec<(String, &[u8])> {
    let members = archive::parse(bytes).unwrap().members;
    members.into_iter().map(|member| (member.name, member.data)).collect()
}

fn refusal(bytes: &[u8]) -> String {
    archive::parse(bytes).unwrap_err().to_string()
}

#[test]
fn every_format_lists_what_it_was_built_from() {
    let expected: Vec<_> = ENTRIES[..4]
        .iter()
        .map(|&(name, data)| (String::from_utf8(name.into()).unwrap(), data))
        .collect();
    for (name, build) in BUILDERS {
        let bytes = build(&ENTRIES);
        assert_eq!(listing(&bytes), expected, "{name}");
        let archive = archive::parse(&bytes).unwrap();
        assert_eq!(archive.format.name(), name);
        assert_eq!(
            archive.directories.contains(&"void".into()),
            ["u8", "rarc", "arc0", "narc"].contains(&name)
        );
        assert!(archive.members.iter().all(|member| !member.name_is_suspect));
    }
}

#[test]
fn names_are_utf8_or_else_shift_jis_and_are_made_relative() {
    // The second byte of this Shift-JIS character is a backslash.
    let entries: [Entry; 4] =
        [("/表.txt".as_bytes(), b""), (b"./\x95\x5C.bin", b""), (b"a\\.\\b", b""), (b"", b"")];
    let names: Vec<_> =
        listing(&archives::sarc(&entries, false)).into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["表.txt", "表.bin", "a/b", "00c0ffee"]);
}

#[test]
fn xpck_positions_and_sizes_have_a_third_byte() {
    let large = vec![7; 300_000];
    assert!(
        listing(&archives::xpck(&[(b"a", &large), (b"b", b"after")]))
            == [("a".into(), &large[..]), ("b".into(), b"after")]
    );
}

#[test]
fn a_member_outside_the_file_is_an_error() {
    for (name, build) in BUILDERS {
        let bytes = build(&[(b"a", &[1; 64])]);
        assert!(
            refusal(&bytes[..bytes.len() - 40]).contains("no room for a member at 0x"),
            "{name}"
        );
    }
}

#[test]
fn nesting_is_allowed_to_64_levels() {
    for build in [archives::u8_archive, archives::xpck, archives::arc0] {
        let nested = |depth| build(&[(("d/".repeat(depth) + "f").as_bytes(), b"")]);
        assert_eq!(listing(&nested(64)).len(), 1);
        assert!(refusal(&nested(65)).contains("limit of 64 levels"));
    }
    // Directories called `\` add nothing to a path, but are levels all the same.
    assert!(refusal(&archives::rarc(&[("\\/".repeat(70).as_bytes(), b"")])).contains("64 levels"));
}

#[test]
fn directory_cycles_are_errors() {
    let mut rarc = archives::rarc(&[(b"d/", b"")]);
    // The root's first entry, after two headers and two directories, now leads to the root.
    rarc[0x60 + 11] = 0;
    assert_eq!(refusal(&rarc), "RARC: a cycle or second link leads to the directory at 0x40");
    let mut u8_archive = archives::u8_archive(&[(b"d/", b"")]);
    u8_archive[0x2C + 11] = 1;
    assert_eq!(refusal(&u8_archive), "U8: a directory ends outside its parent at 0x2c");
}

#[test]
fn no_cut_or_altered_byte_panics() {
    for (_, build) in BUILDERS {
        let bytes = build(&ENTRIES);
        for at in 0..bytes.len() {
            exercise::archive(&bytes[..at]);
            for value in [0, 1, 0xFF] {
                exercise::archive(&[&bytes[..at], &[value], &bytes[at + 1..]].concat());
            }
        }
    }
}
