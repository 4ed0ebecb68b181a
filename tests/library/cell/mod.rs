mod edit;
mod model;
mod sprite;
mod tiled;

use gamelz::cell::{self, Kind};
use gamelz::{ErrorKind, Level, lz77};

use crate::support::cell::{
    FUZZERS, MapFile, draw, indexed_texture, png_texture, section, seeds, stored_png, texture,
    tiny_map, words,
};
use crate::support::data::Random;
use crate::support::exercise;

fn refusal(bytes: &[u8]) -> String {
    cell::parse(bytes).unwrap_err().to_string()
}

#[test]
fn the_kind_follows_from_the_sections() {
    let kind = |names: &[&str]| {
        let bytes: Vec<u8> = names.iter().flat_map(|name| section(name, b"")).collect();
        cell::parse(&bytes).map(|file| file.kind)
    };
    assert_eq!(kind(&["Sequence", "Sprite"]), Ok(Kind::Sprite));
    assert_eq!(kind(&["Novelty", "TextureParts", "Object"]), Ok(Kind::Model));
    assert!(matches!(kind(&["Novelty"]).unwrap_err().kind(), ErrorKind::WrongFormat { .. }));
    assert_eq!(cell::parse(&tiny_map().bytes()).unwrap().kind, Kind::Map);
    assert_eq!(cell::parse(&tiny_map().texture).unwrap().kind, Kind::Texture);
}

#[test]
fn names_may_be_padded_with_nuls() {
    let mut bytes = tiny_map().bytes();
    bytes[4..20].fill(0);
    assert_eq!(cell::parse(&bytes).unwrap().records.len(), 6);
}

#[test]
fn texture_parts_is_searched_for_when_it_is_not_where_the_size_leads() {
    let bytes = tiny_map().bytes();
    let at = cell::parse(&bytes).unwrap().sections[1].offset as usize;
    let moved = [&bytes[..at], &[0; 16], &bytes[at..]].concat();
    assert_eq!(cell::parse(&moved).unwrap().sections[1].offset as usize, at + 16);
}

#[test]
fn counts_and_sizes_that_do_not_fit_name_their_section_and_offset() {
    let cases = [
        (
            section("Cell", &words([9, 0])),
            "section Cell: no room for the records it counts at 0x20: the data ends at 0x20",
        ),
        (
            section("Map", &words([!0])),
            "section Map: no room for the cells it counts at 0x1c: the data ends at 0x1c",
        ),
        (
            section("Palette", &words([!0])),
            "section Palette: no room for the palettes it counts at 0x1c: the data ends at 0x1c",
        ),
        (
            section("TextureParts", &section("Parts", &words([1]))),
            "section Parts: no room for the parts it counts at 0x34: the data ends at 0x34",
        ),
        (
            section("Vertex", &[0; 16])[..32].to_vec(),
            "section Vertex: no room for the size it declares at 0x0: the data ends at 0x20",
        ),
        (
            [&section("Vertex", b"")[..20], &[0; 4]].concat(),
            "section Vertex: its size is below 24 at 0x14",
        ),
    ];
    for (bytes, message) in cases {
        assert_eq!(refusal(&bytes), message);
    }
}

#[test]
fn textures_that_cannot_be_read_are_refused() {
    let map = |texture| MapFile { texture, ..tiny_map() }.bytes();
    assert!(refusal(&map(texture(0x80, [2, 2], b"GIF89a"))).contains("neither PNG nor LZ77"));
    assert!(refusal(&indexed_texture([2, 2], &[0; 16])).contains("not one byte a pixel"));
    assert!(refusal(&indexed_texture([8193, 8192], b"")).contains("67108864 pixels"));

    let mut bomb = png_texture([1, 1], png::ColorType::Grayscale, png::BitDepth::Eight, &[0]);
    bomb[32..40].copy_from_slice(&[0, 0, 0x75, 0x30, 0, 0, 0x75, 0x30]);
    assert!(refusal(&bomb).contains("67108864 pixels"));
}

#[test]
fn a_wrapped_file_over_the_limit_is_refused_by_its_header() {
    let mut stream = lz77::encode(&tiny_map().bytes(), Level::Fast).unwrap();
    stream[4..8].copy_from_slice(&((256u32 << 20) + 1).to_le_bytes());
    assert!(refusal(&stream).contains("256 MiB"));
}

#[test]
fn no_cut_or_altered_byte_panics() {
    let bytes = MapFile { palettes: vec![], ..tiny_map() }.bytes();
    for at in 0..bytes.len() {
        exercise::cell_file(&bytes[..at], 0);
        for value in [0, 0x4F, 0x7F, 0xC1, 0xFF] {
            exercise::cell_file(
                &[&bytes[..at], &[value], &bytes[at + 1..]].concat(),
                at as u8 & 0x2E,
            );
        }
    }
}

#[test]
fn a_png_16_bytes_into_some_other_file_is_no_texture() {
    let png = stored_png([256, 256], [8, 0, 0, 0, 0], &[0; 256 * 257]);
    let parse = |header: &[u8]| cell::parse(&[header, &png].concat()).map(|file| file.kind);
    let (length, both_sides) = (png.len() as u32, 256 << 16 | 256);
    for header in [
        b"icns\0\x01\x01\x8cic08\0\x01\0\x01".to_vec(),
        words([7, 7, length, 7]),
        words([0x80, 0, 99, 0]),
    ] {
        assert!(matches!(parse(&header).unwrap_err().kind(), ErrorKind::WrongFormat { .. }));
    }
    assert_eq!(parse(&words([7, 7, length, both_sides])), Ok(Kind::Texture));
}

#[test]
fn a_png_that_claims_more_than_it_holds_is_cut_short() {
    for interlace in [0, 1] {
        let png = stored_png([8192, 8192], [8, 6, 0, 0, interlace], &[0; 99]);
        let error = draw(&texture(0x4000, [8192, 8192], &png[..60]), |_| ()).unwrap_err();
        assert_eq!(error.to_string(), "section Texture: the PNG is cut short at 0x10");
    }
}

/// `GAMELZ_DAMAGE` asks for more copies of each seed.
#[test]
fn the_fuzzers_hold_on_altered_seeds() {
    let copies = std::env::var("GAMELZ_DAMAGE").map_or(150, |copies| copies.parse().unwrap());
    let mut random = Random::new(1);
    for (name, seed) in seeds() {
        let (_, fuzz) = FUZZERS.iter().find(|(fuzzer, _)| name.starts_with(fuzzer)).unwrap();
        fuzz(&seed);
        for _ in 0..copies {
            let mut bytes = seed.clone();
            for _ in 0..1 + random.below(3) {
                let values =
                    [0, 1, 0x7F, 0xFF, b'0' + random.below(10) as u8, random.below(256) as u8];
                bytes[random.below(seed.len())] = values[random.below(values.len())];
            }
            bytes.truncate(random.below(20 * seed.len()));
            fuzz(&bytes);
        }
    }
}
