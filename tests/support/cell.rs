//! Builds Sting's sections, textures and maps.

use gamelz::{Level, lz77};

pub type Colour = [u8; 4];

pub fn section(name: &str, payload: &[u8]) -> Vec<u8> {
    let size = (24 + payload.len() as u32).to_le_bytes();
    let mut bytes = [format!("{name:20}").as_bytes(), &size, payload].concat();
    bytes.resize(bytes.len().next_multiple_of(8), 0);
    bytes
}

pub fn words(values: impl IntoIterator<Item = u32>) -> Vec<u8> {
    values.into_iter().flat_map(u32::to_le_bytes).collect()
}

/// A texture's header and `data`, which on their own are a `.tex` file.
pub fn texture(flags: u32, [width, height]: [u32; 2], data: &[u8]) -> Vec<u8> {
    [&words([flags, 0, data.len() as u32, height << 16 | width]), data].concat()
}

pub fn indexed_texture(size: [u32; 2], indices: &[u8]) -> Vec<u8> {
    texture(0x80, size, &lz77::encode(indices, Level::Original).unwrap())
}

/// The eight floats of a part that is `rect` of a texture of `size`.
pub fn part([x, y, width, height]: [u32; 4], size: [u32; 2]) -> [f32; 8] {
    let [u, v] = size.map(|extent| move |pixels: u32| pixels as f32 / extent as f32);
    [0.0, 0.0, width as f32, height as f32, u(x), v(y), u(x + width), v(y + height)]
}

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
        let counted = |count: usize, items: Vec<u8>| [words([count as u32]), items].concat();
        let cell_size =
            self.parts.first().map_or(0, |part| (part[3] as u32) << 16 | part[2] as u32);
        let records = self
            .records
            .iter()
            .flat_map(|[part, palette, mirror]| [palette << 16 | part, mirror << 16, 0xFFFF_0000]);
        let parts = words(self.parts.as_flattened().iter().map(|float| float.to_bits()));
        let colours = self.palettes.iter().flat_map(|palette| {
            (0..256).flat_map(|index| palette.get(index).copied().unwrap_or_default())
        });
        let height = self.cells.len() as u32 / self.width.max(1);
        let cells = self.cells.iter().map(|[record, attribute]| attribute << 16 | record);
        let inner = [
            section("Texture", &self.texture),
            section("Parts", &counted(self.parts.len(), parts)),
        ];
        [
            section(
                "Cell",
                &counted(self.records.len(), words([cell_size].into_iter().chain(records))),
            ),
            section("TextureParts", &inner.concat()),
            section("Palette", &counted(self.palettes.len(), colours.collect())),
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

/// A PNG's size and its pixels as RGBA.
pub fn read_png(bytes: &[u8]) -> ([u32; 2], Vec<Colour>) {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut pixels).unwrap();
    assert_eq!(frame.color_type, png::ColorType::Rgba);
    ([frame.width, frame.height], pixels.as_chunks().0.to_vec())
}
