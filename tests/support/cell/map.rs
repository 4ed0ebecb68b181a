//! Builds maps.

use super::bytes::{
    Colour, indexed_texture, palette_section, part, section, texture, texture_parts, words,
};

#[derive(Clone, Default)]
pub struct MapFile {
    pub texture: Vec<u8>,
    pub parts: Vec<[f32; 8]>,
    /// Each is filled up to 256 colours.
    pub palettes: Vec<Vec<Colour>>,
    /// Part, palette and mirror bits.
    pub records: Vec<[u32; 3]>,
    pub width: u32,
    /// Record and attribute.
    pub cells: Vec<[u32; 2]>,
}

impl MapFile {
    pub fn bytes(&self) -> Vec<u8> {
        let cell_size =
            self.parts.first().map_or(0, |part| (part[3] as u32) << 16 | part[2] as u32);
        let records = self
            .records
            .iter()
            .flat_map(|[part, palette, mirror]| [palette << 16 | part, mirror << 16, 0xFFFF_0000]);
        let height = self.cells.len() as u32 / self.width.max(1);
        let cells = self.cells.iter().map(|[record, attribute]| attribute << 16 | record);
        [
            section(
                "Cell",
                &words([self.records.len() as u32, cell_size].into_iter().chain(records)),
            ),
            texture_parts(&self.texture, &self.parts),
            palette_section(&self.palettes),
            section("Map", &words([height << 16 | self.width].into_iter().chain(cells))),
            vec![0; 8],
        ]
        .concat()
    }
}

/// A PNG texture. An indexed one has the palette of [`tiny_map`]'s first.
pub fn png_texture(
    size: [u32; 2],
    colour: png::ColorType,
    depth: png::BitDepth,
    rows: &[u8],
) -> Vec<u8> {
    let mut data = Vec::new();
    let mut encoder = png::Encoder::new(&mut data, size[0], size[1]);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == png::ColorType::Indexed {
        let palette = &tiny_map().palettes[0];
        encoder.set_palette(palette.iter().flat_map(|c| [c[0], c[1], c[2]]).collect::<Vec<_>>());
        encoder.set_trns(palette.iter().map(|c| c[3]).collect::<Vec<_>>());
    }
    encoder.write_header().unwrap().write_image_data(rows).unwrap();
    texture(0x4000, size, &data)
}

/// Two tiles of 2 x 2, with indices 0 to 3 and 4 to 7, on a map of 3 x 2 cells.
///
/// A colour's red is its index, plus 100 in the second palette. Index 7 is half transparent.
pub fn tiny_map() -> MapFile {
    let palette =
        |base: u8| (0..8).map(|i| [base + i, 9, 9, if i == 7 { 128 } else { 255 }]).collect();
    MapFile {
        texture: indexed_texture([4, 2], &[0, 1, 4, 5, 2, 3, 6, 7]),
        parts: vec![part([0, 0, 2, 2], [4, 2]), part([2, 0, 2, 2], [4, 2])],
        palettes: vec![palette(0), palette(100)],
        records: vec![[0, 0, 0], [0, 0, 1], [0, 0, 2], [0, 0, 3], [1, 1, 0], [1, 9, 0]],
        width: 3,
        cells: vec![[0, 0], [1, 0], [2, 7], [3, 0], [4, 0], [5, 0]],
    }
}
