//! Builds the sections and textures that all of Sting's files are made of.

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

/// A section that is a count, and then `entries`.
pub fn table(name: &str, entries: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
    let entries = Vec::from_iter(entries);
    section(name, &[words([entries.len() as u32]), entries.concat()].concat())
}

pub fn floats(values: &[f32]) -> Vec<u8> {
    words(values.iter().map(|value| value.to_bits()))
}

pub fn texture_parts(texture: &[u8], parts: &[[f32; 8]]) -> Vec<u8> {
    let parts = table("Parts", parts.iter().map(|part| floats(part)));
    section("TextureParts", &[section("Texture", texture), parts].concat())
}

/// Each is filled up to 256 colours.
pub fn palette_section(palettes: &[Vec<Colour>]) -> Vec<u8> {
    let filled = |palette: &Vec<Colour>| {
        (0..256).flat_map(|index| palette.get(index).copied().unwrap_or_default()).collect()
    };
    table("Palette", palettes.iter().map(filled))
}

pub fn opaque(rgb: u32) -> Colour {
    (rgb << 8 | 0xFF).to_be_bytes()
}
