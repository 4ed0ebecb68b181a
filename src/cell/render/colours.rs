//! The texture's pixels with their palettes, and the one palette that a picture may fit in.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::board::Board;
use crate::cell::texture::Pixels;
use crate::cell::{Palette, Texture};
use crate::error::Result;

pub(super) type Colour = [u8; 4];

pub(super) struct Sheet<'a> {
    pub pixels: Pixels,
    pub width: usize,
    /// Never empty when the pixels are indexed.
    palettes: Cow<'a, [Palette]>,
}

impl<'a> Sheet<'a> {
    pub fn new(texture: &Texture, palettes: &'a [Palette]) -> Result<Self> {
        let greys = || std::array::from_fn(|grey| [grey as u8, grey as u8, grey as u8, 255]);
        let (pixels, palettes) = match texture.decode()? {
            Pixels::Rgba(rgba) => match index(rgba.as_chunks().0) {
                Some((indices, palette)) => (Pixels::Indexed(indices), vec![palette].into()),
                None => (Pixels::Rgba(rgba), Cow::default()),
            },
            indexed if palettes.is_empty() => (indexed, vec![greys()].into()),
            indexed => (indexed, palettes.into()),
        };
        Ok(Self { pixels, width: texture.width.into(), palettes })
    }

    /// A PNG texture ignores the palette that a tile names.
    pub fn palette(&self, index: usize) -> &Palette {
        self.palettes.get(index).unwrap_or(&self.palettes[0])
    }

    /// The picture's colours, `extra` among them, if they fit in one palette.
    pub fn colours_used(&self, board: &Board<'_>, extra: &[Colour]) -> Option<Colours> {
        let Pixels::Indexed(indices) = &self.pixels else { return None };
        let mut colours = Colours::default();
        extra.iter().try_for_each(|&colour| colours.add(colour).map(drop))?;
        let mut seen = vec![false; board.tiles.len()];
        for (cell, _) in board.cells_touching(board.pixels(1)) {
            let Some(tile) = board.tile(cell) else { continue };
            if std::mem::replace(&mut seen[usize::from(cell.record)], true) {
                continue;
            }
            let mut used = [false; 256];
            let rows = indices.chunks(self.width.max(1)).skip(tile.crop.y as usize);
            for row in rows.take(tile.crop.height as usize) {
                let row = &row[tile.crop.x as usize..][..tile.crop.width as usize];
                row.iter().for_each(|&index| used[usize::from(index)] = true);
            }
            for (&colour, _) in self.palette(tile.palette).iter().zip(used).filter(|pair| pair.1) {
                colours.add(colour)?;
            }
        }
        Some(colours)
    }
}

/// Up to 256 distinct colours, numbered as they come.
#[derive(Default)]
pub(super) struct Colours {
    pub list: Vec<Colour>,
    numbers: BTreeMap<u32, u8>,
}

impl Colours {
    pub fn number(&self, colour: Colour) -> Option<u8> {
        self.numbers.get(&u32::from_le_bytes(colour)).copied()
    }

    /// The colour's number, unless it is one too many.
    fn add(&mut self, colour: Colour) -> Option<u8> {
        self.number(colour).or_else(|| {
            let number = u8::try_from(self.list.len()).ok()?;
            self.list.push(colour);
            self.numbers.insert(u32::from_le_bytes(colour), number);
            Some(number)
        })
    }
}

/// `pixels` as indices into a palette, if they have few enough colours.
fn index(pixels: &[Colour]) -> Option<(Vec<u8>, Palette)> {
    let (mut colours, mut indices) = (Colours::default(), Vec::new());
    for run in pixels.chunk_by(|a, b| a == b) {
        indices.resize(indices.len() + run.len(), colours.add(run[0])?);
    }
    Some((indices, std::array::from_fn(|at| colours.list.get(at).copied().unwrap_or_default())))
}
