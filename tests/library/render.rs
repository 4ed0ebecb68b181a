use gamelz::ErrorKind;
use gamelz::cell::{self, Picture, Rect, RenderOptions};
use png::{BitDepth, ColorType};

use crate::support::cell::{
    Colour, MapFile, draw, indexed_texture, part, png_texture, read_png, tiny_map,
};
use crate::support::data::noise;
use crate::support::island::island;

/// Each row's reds, with 255 where a pixel is fully transparent.
fn reds(map: &MapFile, set: impl FnOnce(&mut RenderOptions)) -> Vec<Vec<u8>> {
    let ([width, _], pixels) = read_png(&draw(&map.bytes(), set).unwrap());
    let red = |colour: &Colour| if colour[3] == 0 { 255 } else { colour[0] };
    pixels.chunks(width as usize).map(|row| row.iter().map(red).collect()).collect()
}

#[test]
fn tiles_are_mirrored_and_take_their_own_palette_or_else_the_first() {
    let expected =
        [[0, 1, 1, 0, 2, 3], [2, 3, 3, 2, 0, 1], [3, 2, 104, 105, 4, 5], [1, 0, 106, 107, 6, 7]];
    assert_eq!(reds(&tiny_map(), |_| ()), expected);
    assert_eq!(read_png(&draw(&tiny_map().bytes(), |_| ()).unwrap()).1[23], [7, 9, 9, 128]);
}

#[test]
fn options_choose_the_sheet_palette_region_and_scale() {
    let map = tiny_map();
    assert_eq!(
        reds(&map, |o| (o.atlas, o.palette) = (true, Some(1))),
        [[100, 101, 104, 105], [102, 103, 106, 107]]
    );
    let region = Some(Rect { x: 1, y: 1, width: 1, height: 1 });
    let expected = [[4, 4, 5, 5], [4, 4, 5, 5], [6, 6, 7, 7], [6, 6, 7, 7]];
    assert_eq!(reds(&map, |o| (o.region, o.scale, o.palette) = (region, 2, Some(0))), expected);
}

#[test]
fn impossible_requests_are_refused() {
    let bytes = tiny_map().bytes();
    let refusal = |set: fn(&mut RenderOptions)| draw(&bytes, set).unwrap_err().kind().clone();
    assert_eq!(refusal(|o| o.palette = Some(2)), ErrorKind::NoSuchPalette { index: 2, count: 2 });
    let outside = refusal(|o| o.region = Some(Rect { x: u32::MAX, y: 0, width: 2, height: 1 }));
    assert_eq!(outside, ErrorKind::NoSuchRegion { width: 3, height: 2 });
    assert!(matches!(
        refusal(|o| o.scale = u32::MAX),
        ErrorKind::TooLarge { limit: 0x1000_0000, .. }
    ));
}

#[test]
fn cells_without_a_usable_record_or_part_stay_transparent_and_are_counted() {
    let mut map = tiny_map();
    (map.cells[0][0], map.records[1][0], map.parts[1][6]) = (99, 99, f32::NAN);
    assert_eq!(reds(&map, |_| ())[1..3], [[255, 255, 255, 255, 0, 1], [3, 2, 255, 255, 255, 255]]);
    let file = cell::parse(&map.bytes()).unwrap();
    assert_eq!(Picture::new(&file, &RenderOptions::default()).unwrap().missing_cells(), 4);
}

#[test]
fn a_part_is_moved_by_its_offsets_even_into_other_cells_and_regions() {
    let mut map = tiny_map();
    map.parts[1][..2].copy_from_slice(&[-1.0, -1.0]);
    let expected = [
        [0, 1, 1, 0, 2, 3],
        [2, 104, 105, 4, 5, 1],
        [3, 106, 107, 6, 7, 255],
        [1, 0, 255, 255, 255, 255],
    ];
    assert_eq!(reds(&map, |_| ()), expected);
    assert_eq!(
        reds(&map, |o| o.region = Some(Rect { x: 0, y: 0, width: 1, height: 1 })),
        [[0, 1], [2, 104]]
    );
}

#[test]
fn tiles_that_overlap_without_end_are_refused() {
    let size = [1024, 1024];
    let parts = vec![part([0, 0, 1, 1], size), part([0, 0, 1024, 1024], size)];
    let texture = indexed_texture(size, &[0; 1 << 20]);
    let map = MapFile { texture, parts, width: 100, cells: vec![[4, 0]; 10_000], ..tiny_map() };
    assert!(draw(&map.bytes(), |_| ()).unwrap_err().to_string().contains("overlapping tiles"));
}

#[test]
fn every_png_colour_type_is_read() {
    let cases: [(_, _, &[u8], [Colour; 2]); 6] = [
        (ColorType::Grayscale, BitDepth::One, &[0x40], [[0, 0, 0, 255], [255; 4]]),
        (ColorType::GrayscaleAlpha, BitDepth::Eight, &[1, 2, 3, 4], [[1, 1, 1, 2], [3, 3, 3, 4]]),
        (ColorType::Indexed, BitDepth::Four, &[0x17], [[1, 9, 9, 255], [7, 9, 9, 128]]),
        (ColorType::Rgb, BitDepth::Eight, &[1, 2, 3, 4, 5, 6], [[1, 2, 3, 255], [4, 5, 6, 255]]),
        (ColorType::Grayscale, BitDepth::Sixteen, &[1, 1, 2, 2], [[1, 1, 1, 255], [2, 2, 2, 255]]),
        (ColorType::Rgba, BitDepth::Eight, &[1, 2, 3, 0, 5, 6, 7, 8], [[1, 2, 3, 0], [5, 6, 7, 8]]),
    ];
    for (colour, depth, row, expected) in cases {
        let png = draw(&png_texture([2, 1], colour, depth, row), |_| ()).unwrap();
        assert_eq!(read_png(&png).1, expected, "{colour:?} {depth:?}");
    }
}

#[test]
fn a_picture_is_indexed_exactly_when_its_colours_allow() {
    for (colours, expected) in [(256, ColorType::Indexed), (257, ColorType::Rgba)] {
        let pixels = noise(1, 4 * colours);
        let png = draw(
            &png_texture([colours as u32, 1], ColorType::Rgba, BitDepth::Eight, &pixels),
            |_| (),
        )
        .unwrap();
        assert_eq!(png[25], expected as u8);
        assert_eq!(read_png(&png).1.as_flattened(), pixels);
    }
}

#[test]
fn a_region_is_that_part_of_the_whole_across_bands() {
    let bytes = island().bytes();
    let (_, whole) = read_png(&draw(&bytes, |_| ()).unwrap());
    let region = Some(Rect { x: 5, y: 3, width: 30, height: 12 });
    let (_, part) = read_png(&draw(&bytes, |o| o.region = region).unwrap());
    let rows = whole.chunks(36 * 24).skip(3 * 24).take(12 * 24);
    assert!(rows.flat_map(|row| &row[5 * 24..35 * 24]).eq(&part));
}

#[test]
fn overlays_draw_a_grid_and_the_attribute_in_digits() {
    let region = Some(Rect { x: 2, y: 0, width: 1, height: 1 });
    let png = draw(&tiny_map().bytes(), |o| {
        (o.region, o.scale, o.grid, o.attributes) = (region, 5, true, true)
    });
    let symbol = |colour: &Colour| match colour {
        [255, 0, 255, 255] => '+',
        [255, 255, 255, 255] => '#',
        [0, 0, 0, 255] => ' ',
        _ => '.',
    };
    let rows: Vec<String> =
        read_png(&png.unwrap()).1.chunks(10).map(|row| row.iter().map(symbol).collect()).collect();
    let expected = [
        "++++++++++",
        "+.     ...",
        "+. ### ...",
        "+.   # ...",
        "+.   # ...",
        "+.  #  ...",
        "+.  #  ...",
        "+.     ...",
        "+.........",
        "+.........",
    ];
    assert_eq!(rows, expected);
}
