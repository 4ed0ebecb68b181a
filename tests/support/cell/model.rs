//! Builds models, the sample among them.

use super::bytes::{Colour, floats, opaque, part, section, table, texture, texture_parts, words};
use super::pictures::stored_png;

#[derive(Clone, Default)]
pub struct ModelFile {
    /// The sections for the texture and the face.
    pub pictures: Vec<u8>,
    /// Count and first primitive.
    pub objects: Vec<[u32; 2]>,
    /// Palette or -1, count and first vertex.
    pub primitives: Vec<[u32; 3]>,
    /// Position, colour and texture coordinates. Normals are left at zero.
    pub vertices: Vec<([f32; 3], Colour, [f32; 2])>,
    /// Each has one frame, of packets: node, type, flags and value.
    pub animations: Vec<Vec<[u32; 4]>>,
    pub coords: Vec<[f32; 9]>,
}

impl ModelFile {
    pub fn bytes(&self) -> Vec<u8> {
        let primitive = |&[palette, count, first]: &[u32; 3]| {
            words([
                u32::from(palette != !0) << 24 | u32::from(count == 4),
                0xFFFF,
                palette,
                count,
                first,
            ])
        };
        let vertex = |(position, colour, uv): &([f32; 3], Colour, [f32; 2])| {
            [floats(position), vec![0; 12], colour.to_vec(), floats(uv)].concat()
        };
        let frames = self.animations.iter().scan(0, |next, packets| {
            let count = packets.len() as u32;
            Some(words([0, count, std::mem::replace(next, *next + count)]))
        });
        let packet =
            |[node, kind, flags, value]: [u32; 4]| words([flags << 24 | kind << 16 | node, value]);
        [
            self.pictures.clone(),
            table("Object", self.objects.iter().map(|&object| words(object))),
            table("Primitive", self.primitives.iter().map(primitive)),
            table("Vertex", self.vertices.iter().map(vertex)),
            table("Anime", (0..self.animations.len() as u32).map(|frame| words([0, 1, frame]))),
            table("AnimeFrame", frames),
            table("AnimePacket", self.animations.concat().into_iter().map(packet)),
            table("AnimeCoord", self.coords.iter().map(|coord| floats(coord))),
            vec![0; 8],
        ]
        .concat()
    }

    /// Adds an object: a box around the origin. The side towards -z may show the whole texture.
    fn add_box(&mut self, half: [f32; 3], colour: Colour, has_face: bool) {
        self.objects.push([6, self.primitives.len() as u32]);
        for (axis, side) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
            let is_face = has_face && (axis, side) == (2, -1.0);
            self.primitives.push([if is_face { 0 } else { !0 }, 4, self.vertices.len() as u32]);
            for (a, b) in [(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)] {
                let mut corner: [f32; 3] = [side, a * side, b];
                corner.rotate_right(axis);
                let (position, uv) =
                    ([0, 1, 2].map(|i| corner[i] * half[i]), [0, 1].map(|i| corner[i].max(0.0)));
                self.vertices.push((position, if is_face { [255; 4] } else { colour }, uv));
            }
        }
    }
}

/// A robot of boxes, 40 wide, 70 tall and 20 deep, with three expressions of 24 x 24 pixels.
pub fn robot() -> ModelFile {
    let pixel = |at: i32| {
        let (mood, x, y) = (at % 72 / 24, (2 * (at % 24) - 23).abs(), at / 72);
        let is_eye = (7..15).contains(&x) && (6 + 2 * mood..11).contains(&y);
        let is_mouth = x < 13 && y == 17 + (mood - 1) * (x / 9);
        opaque(if is_eye || is_mouth { 0x7CF5E0 } else { 0x22303C })
    };
    let face = [words([72, 24, 24, 4]), (0..72 * 24).flat_map(pixel).collect()].concat();
    let blank = stored_png([24, 24], [8, 6, 0, 0, 0], &[0; 24 * (1 + 4 * 24)]);
    let sheet =
        texture_parts(&texture(0x4000, [24, 24], &blank), &[part([0, 0, 24, 24], [24, 24])]);
    let mut model =
        ModelFile { pictures: [sheet, section("Face", &face)].concat(), ..Default::default() };
    model.add_box([12.0, 15.0, 8.0], opaque(0xC8463C), false);
    model.add_box([10.0; 3], opaque(0x9A94A0), true);
    model.add_box([4.0, 10.0, 4.0], opaque(0xFFD75E), false);
    // Each node's object, parent and place: the body, the head, two arms and two legs.
    let nodes = [
        (1, 0, 0, -35),
        (2, 1, 0, -25),
        (3, 1, -16, -3),
        (3, 1, 16, -3),
        (3, 1, -6, 25),
        (3, 1, 6, 25),
    ];
    model.animations = vec![Vec::new(); 2];
    for (node, (object, parent, x, y)) in (1..).zip(nodes) {
        model.coords.push([0.0, 0.0, 0.0, 1.0, 1.0, 1.0, x as f32, y as f32, 0.0]);
        model.animations[0].push([node, 1, 14, node - 1]);
        model.animations[1].extend([[node, 2, 0, object], [node, 3, 0, parent]]);
    }
    model
}

/// The JSON and the buffer of a binary glTF.
pub fn read_glb(glb: &[u8]) -> (&[u8], &[u8]) {
    let (text, rest) = glb[20..].split_at(u32::from_le_bytes(glb.as_chunks().0[3]) as usize);
    (text, &rest[8..])
}
