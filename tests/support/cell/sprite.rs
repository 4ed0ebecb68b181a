//! Builds sprites, the sample among them.

use super::bytes::{
    Colour, floats, indexed_texture, opaque, palette_section, part, section, table, texture_parts,
    words,
};

#[derive(Clone, Default)]
pub struct SpriteFile {
    pub texture: Vec<u8>,
    pub parts: Vec<[f32; 8]>,
    pub shifts: Vec<u32>,
    pub palettes: Vec<Vec<Colour>>,
    /// Part, the place of its top left corner, and scale.
    pub pieces: Vec<(u32, [i32; 2], [f32; 2])>,
    pub frames: Vec<Vec<u32>>,
    /// Frame, duration and animation.
    pub steps: Vec<[u32; 3]>,
}

impl SpriteFile {
    pub fn bytes(&self) -> Vec<u8> {
        let piece = |&(part, [x, y], [across, down]): &(u32, [i32; 2], [f32; 2])| {
            [words([part, 0, !0, -x as u32, -y as u32]), floats(&[across, down, 0.0])].concat()
        };
        let lengths = self.frames.iter().map(|frame| frame.len() as u32);
        let frames =
            [self.frames.len() as u32].into_iter().chain(lengths).chain(self.frames.concat());
        [
            table("Sequence", self.steps.iter().map(|&step| words(step.into_iter().chain([0, 0])))),
            table("Sprite", self.pieces.iter().map(piece)),
            section("SpriteGp", &words(frames)),
            table("PartsColor", self.shifts.iter().map(|&shift| words([0, shift]))),
            texture_parts(&self.texture, &self.parts),
            palette_section(&self.palettes),
            vec![0; 8],
        ]
        .concat()
    }
}

/// Two parts of 2 x 2 that both hold indices 0 to 3, the second shifted by 16.
///
/// A colour's red is its place in the palette, but 3 repeats 2. Each bank starts with a clear
/// colour, 17 is half transparent, and the others have alpha 254.
pub fn tiny_sprite() -> SpriteFile {
    let colour = |at| match at {
        0 | 16 => [at, 9, 9, 0],
        3 => [2, 9, 9, 254],
        17 => [at, 9, 9, 128],
        _ => [at, 9, 9, 254],
    };
    SpriteFile {
        texture: indexed_texture([4, 2], &[0, 1, 0, 1, 2, 3, 2, 3]),
        parts: vec![part([0, 0, 2, 2], [4, 2]), part([2, 0, 2, 2], [4, 2])],
        shifts: vec![0, 16],
        palettes: vec![(0..48).map(colour).collect()],
        pieces: vec![(0, [-1, -1], [1.0; 2]), (1, [-1, 0], [1.0; 2]), (1, [2, 0], [2.0, 1.0])],
        frames: vec![vec![0], vec![0, 1], vec![2]],
        steps: vec![[0, 0, 0], [0, 6, 1], [2, 30, 1], [0, 1, 1]],
    }
}

/// A slime that hops and blinks. The second palette swaps its green and its blue.
pub fn slime() -> SpriteFile {
    let body = |x: i32, y: i32| match (2 * x - 23).pow(2) + (2 * y - 23).pow(2) {
        530.. => 0,
        420.. => 1,
        _ if (x - 7).pow(2) + (y - 5).pow(2) < 4 => 4,
        _ => 2 + u8::from(y > 12),
    };
    let eyes = |x: i32, y: i32| match (x % 6, y) {
        (1..=4, 1..=4) => 1 + u8::from((2..=3).contains(&(x % 6)) && y > 2),
        (1..=4, 11) => 2,
        _ => 0,
    };
    let pixel = |x, y| match x {
        ..24 => body(x, y),
        24..36 => eyes(x, y),
        _ => 0,
    };
    let size = [40, 16];
    let indices: Vec<_> = (0..40 * 16).map(|at| pixel(at % 40, at / 40)).collect();
    let palette = |[top, bottom]: [u32; 2]| {
        let mut colours = vec![[0; 4]; 19];
        colours[1..5].copy_from_slice(&[0x17384A, top, bottom, 0xFFFFFF].map(opaque));
        colours[17..].copy_from_slice(&[0xFFFFFF, 0x202020].map(opaque));
        colours
    };
    let rects = [[0, 0, 24, 16], [24, 0, 12, 6], [24, 8, 12, 6]];
    SpriteFile {
        texture: indexed_texture(size, &indices),
        parts: rects.map(|rect| part(rect, size)).to_vec(),
        shifts: vec![0, 16, 16],
        palettes: vec![palette([0x55C36A, 0x3585BD]), palette([0x3585BD, 0x55C36A])],
        pieces: vec![
            (0, [-12, -16], [1.0; 2]),
            (1, [-6, -11], [1.0; 2]),
            (0, [-12, -14], [1.25, 0.75]),
            (2, [-6, -9], [1.0; 2]),
            (0, [-12, -24], [1.0; 2]),
            (1, [-6, -20], [1.0; 2]),
        ],
        frames: vec![vec![0, 1], vec![2, 3], vec![4, 5]],
        steps: vec![[0, 1, 0], [0, 30, 1], [1, 8, 1], [2, 12, 1], [1, 6, 1]],
    }
}
