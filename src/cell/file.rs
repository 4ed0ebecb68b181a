//! What a parsed file holds.

use super::Texture;
use crate::lz77;

/// A map, sprite, model or bare texture.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct File {
    /// What its sections make it.
    pub kind: Kind,
    /// The LZ77 stream that it was wrapped in, if any.
    pub compression: Option<Compression>,
    /// Every section, known or not. A bare texture has none.
    pub sections: Vec<Section>,
    /// The fields of the `Cell` section.
    pub header: Option<Header>,
    /// The tiles that a map's cells choose from.
    pub records: Vec<Record>,
    /// The grid of cells.
    pub map: Option<Map>,
    /// The sheet that the parts are cut from.
    pub texture: Option<Texture>,
    /// The rectangles of the texture.
    pub parts: Vec<Part>,
    /// The colours for an indexed texture.
    pub palettes: Vec<Palette>,
}

/// 256 colours as red, green, blue and alpha, not premultiplied.
pub type Palette = [[u8; 4]; 256];

/// What a file is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// `.mpd`
    Map,
    /// `.spranm`
    Sprite,
    /// `.mdl`
    Model,
    /// `.tex`
    Texture,
}

impl Kind {
    /// The name that the tools use: `map`, `sprite`, `model` or `texture`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Map => "map",
            Self::Sprite => "sprite",
            Self::Model => "model",
            Self::Texture => "texture",
        }
    }
}

/// The LZ77 stream around a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Compression {
    /// Its header.
    pub header: lz77::Header,
    /// The bytes that it occupies.
    pub size: u64,
    /// The bytes that it decoded to.
    pub decoded_size: u64,
}

/// A named part of the unwrapped file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Section {
    /// Without its padding. Bytes that are not UTF-8 become U+FFFD.
    pub name: String,
    /// Where its name starts.
    pub offset: u64,
    /// Its size, counting the 24 bytes of name and size.
    pub size: u64,
    /// The sections inside it. Only `TextureParts` has any.
    pub sections: Vec<Section>,
}

/// The fields of the `Cell` section.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The section's size field, which leads to the next section.
    pub table_offset: u32,
    /// One cell's width in pixels.
    pub cell_width: u16,
    /// One cell's height in pixels.
    pub cell_height: u16,
}

/// How to draw a tile.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// The three stored values, of which the methods name what is understood.
    pub values: [u32; 3],
}

impl Record {
    /// An index into [`File::parts`].
    pub fn part(&self) -> u16 {
        self.values[0] as u16
    }

    /// An index into [`File::palettes`].
    pub fn palette(&self) -> u16 {
        (self.values[0] >> 16) as u16
    }

    /// Whether the tile is mirrored left to right.
    pub fn mirror_x(&self) -> bool {
        self.values[1] >> 16 & 1 != 0
    }

    /// Whether the tile is mirrored top to bottom.
    pub fn mirror_y(&self) -> bool {
        self.values[1] >> 16 & 2 != 0
    }
}

/// The grid of cells.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Map {
    /// In cells.
    pub width: u16,
    /// In cells.
    pub height: u16,
    /// Row by row.
    pub cells: Vec<Cell>,
}

/// One square of a map.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// An index into [`File::records`].
    pub record: u16,
    /// What the square is on the game's board. It changes no pixel.
    pub attribute: u16,
}

/// A rectangle of the texture. A damaged file may hold any float here.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// How far right and down it is moved when drawn, in pixels.
    pub offset: [f32; 2],
    /// Its width and height in pixels.
    pub size: [f32; 2],
    /// Its left, top, right and bottom edges, as fractions of the texture.
    pub uv: [f32; 4],
}

impl Part {
    /// Its pixels, kept inside the texture. `None` when an edge is not a finite number.
    pub fn rect(&self, texture: &Texture) -> Option<Rect> {
        let edge = |index: usize| {
            let extent = f64::from([texture.width, texture.height][index % 2]);
            (f64::from(self.uv[index]) * extent).round().clamp(0.0, extent) as u32
        };
        let [x, y, right, bottom] = std::array::from_fn(edge);
        let rect = Rect { x, y, width: right.saturating_sub(x), height: bottom.saturating_sub(y) };
        self.uv.iter().all(|edge| edge.is_finite()).then_some(rect)
    }
}

/// A rectangle of pixels or of cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rect {
    /// The left edge.
    pub x: u32,
    /// The top edge.
    pub y: u32,
    /// The width.
    pub width: u32,
    /// The height.
    pub height: u32,
}
