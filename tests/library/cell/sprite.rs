use gamelz::cell::{self, RenderOptions};

use crate::support::cell::{
    Colour, MapFile, SpriteFile, draw, png_texture, read_png, tiny_map, tiny_sprite,
};

/// Reds, with 255 where a pixel is fully transparent.
fn reds(pixels: &[Colour]) -> Vec<u8> {
    pixels.iter().map(|colour| if colour[3] == 0 { 255 } else { colour[0] }).collect()
}

fn drawn(bytes: &[u8], set: impl FnOnce(&mut RenderOptions)) -> ([u32; 2], Vec<u8>) {
    let (size, pixels) = read_png(&draw(bytes, set).unwrap());
    (size, reds(&pixels))
}

#[test]
fn each_part_of_a_sheet_takes_its_own_shift() {
    assert_eq!(drawn(&tiny_sprite().bytes(), |_| ()).1, [255, 1, 255, 17, 2, 2, 18, 19]);
}

#[test]
fn a_record_shifts_indices_but_not_a_png() {
    let first_tile = |map: MapFile, shift: u8| {
        let mut bytes = map.bytes();
        bytes[36] = shift;
        drawn(&bytes, |_| ()).1[..2].to_vec()
    };
    assert_eq!(first_tile(tiny_map(), 4), [4, 5]);
    assert_eq!(first_tile(tiny_map(), 255), [255, 255]);
    let texture = png_texture([4, 2], png::ColorType::Indexed, png::BitDepth::Eight, &[1; 8]);
    assert_eq!(first_tile(MapFile { texture, ..tiny_map() }, 4), [1, 1]);
}

#[test]
fn a_frame_is_cropped_to_its_pieces_which_are_blended_in_order() {
    let (size, pixels) = read_png(&draw(&tiny_sprite().bytes(), |o| o.frame = Some(1)).unwrap());
    assert_eq!((size, reds(&pixels)), ([2, 3], vec![255, 1, 2, 10, 18, 19]));
    assert_eq!(pixels[3], [10, 9, 9, 255]);
}

#[test]
fn a_piece_is_scaled_about_its_centre_and_mirrored_by_a_negative_scale() {
    let mut sprite = tiny_sprite();
    sprite.frames[2].push(0);
    let expected =
        [[255, 1, 255, 255, 255, 255], [2, 2, 255, 255, 17, 17], [255, 255, 18, 18, 19, 19]];
    assert_eq!(drawn(&sprite.bytes(), |o| o.frame = Some(2)), ([6, 3], expected.concat()));
    sprite.pieces[0].2 = [-1.0, 1.0];
    assert_eq!(drawn(&sprite.bytes(), |o| o.frame = Some(0)).1, [1, 255, 2, 2]);
}

#[test]
fn an_animation_has_one_canvas_and_a_frame_for_each_step() {
    let png = draw(&tiny_sprite().bytes(), |o| (o.animation, o.scale) = (Some(1), 2)).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
    assert_eq!(reader.info().size(), (12, 6));
    assert_eq!(reader.info().animation_control.unwrap().num_frames, 3);
    let (first, second) = ([2, 2, 255, 255, 255, 255], [255, 255, 255, 255, 17, 17]);
    for (ticks, middle_row) in [(6, first), (30, second), (1, first)] {
        let mut pixels = [[0; 4]; 12 * 6];
        reader.next_frame(pixels.as_flattened_mut()).unwrap();
        let control = reader.info().frame_control.unwrap();
        assert_eq!((control.delay_num, control.delay_den), (ticks, 60));
        assert_eq!(reds(&pixels[36..48]), middle_row.map(|red| [red; 2]).concat());
    }
    reader.finish().unwrap();
}

#[test]
fn faults_in_the_tables_and_oversized_animations_are_errors() {
    type Change = fn(&mut SpriteFile);
    let cases: [(Change, &str); 11] = [
        (|s| s.steps[0][0] = 3, "section Sequence: a step's frame does not exist at 0x1c"),
        (|s| s.frames[0][0] = 3, "section SpriteGp: a frame's piece does not exist"),
        (|s| s.pieces[0].0 = 2, "section Sprite: a piece's part does not exist"),
        (|s| s.pieces[1].2[1] = f32::NAN, "section Sprite: a number is not finite"),
        (|s| s.parts[0][5] = f32::INFINITY, "part 0 has a number that is not finite"),
        (|s| s.shifts.truncate(1), "section PartsColor: its count is not the number of parts"),
        (|s| s.shifts[0] = 256, "a part's shift is past its palette"),
        (|s| s.steps.truncate(1), "no animation 1: the file has 1"),
        (|s| s.steps[1][1] = 1 << 16, "65535 ticks"),
        (|s| s.pieces[0].2 = [1e30; 2], "the picture is over the limit"),
        (|s| s.pieces[0].1 = [10_000; 2], "the animation is over the limit"),
    ];
    for (change, words) in cases {
        let mut sprite = tiny_sprite();
        change(&mut sprite);
        let message = draw(&sprite.bytes(), |o| o.animation = Some(1)).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_fault_in_the_tables_leaves_the_sheet_usable() {
    let mut bytes = tiny_sprite().bytes();
    bytes[24..28].fill(0xFF);
    assert!(cell::parse(&bytes).unwrap().sprite().unwrap_err().to_string().contains("no room"));
    assert_eq!(drawn(&bytes, |_| ()).0, [4, 2]);
}
