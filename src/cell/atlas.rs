//! A texture or a face, decoded, with the colours that each pixel is shown in. Drawing and editing
//! both go through this, so that what is drawn can be put back.

use super::file::File;
use super::image::{self, Pixels};
use super::palette::{Bank, Colour, Palette};
use crate::error::{Error, ErrorKind, Result};

/// The area of all coloured parts together. Only wildly overlapping ones come near.
const MAX_AREA: u64 = 1 << 28;

pub(super) struct Atlas<'a> {
    pub size: [u32; 2],
    pub pixels: Pixels,
    pub palettes: &'a [Palette],
    /// The first is for the pixels that no part colours.
    banks: Vec<Bank>,
    /// Each pixel's index into `banks`. Empty when the parts have no colours of their own.
    owners: Vec<u8>,
}

impl<'a> Atlas<'a> {
    /// `pixels` in the unshifted colours of `palette`, or of the first one.
    pub fn new(file: &'a File, size: [u32; 2], pixels: Pixels, palette: Option<usize>) -> Self {
        let banks = vec![Bank::default().in_palette(palette)];
        Self { size, pixels, palettes: &file.palettes, banks, owners: Vec::new() }
    }

    /// The texture, for a caller that knows each tile's or piece's bank.
    pub fn of_texture(file: &'a File, palette: Option<usize>) -> Result<Self> {
        let texture = file.texture.as_ref().ok_or(ErrorKind::NoTexture.at(0))?;
        Ok(Self::new(file, texture.size(), texture.decode()?, palette))
    }

    pub fn of_face(file: &'a File, palette: Option<usize>) -> Result<Self> {
        let face = file.face()?.ok_or_else(|| Error::refused("the file has no Face picture"))?;
        Ok(Self::new(file, face.size, face.pixels.clone(), palette))
    }

    /// The texture, with each part in its own colours.
    pub fn of_parts(file: &'a File, palette: Option<usize>) -> Result<Self> {
        let mut atlas = Self::of_texture(file, palette)?;
        let (Pixels::Indexed(indices), Some(texture), banks @ [_, ..]) =
            (&atlas.pixels, &file.texture, file.banks()?)
        else {
            return Ok(atlas);
        };
        atlas.owners = image::collect(std::iter::repeat_n(0, indices.len()))?;
        let mut area = 0;
        for (part, bank) in file.parts.iter().zip(banks) {
            let (Some(rect), bank) = (part.rect(texture), bank.in_palette(palette)) else {
                continue;
            };
            area += u64::from(rect.width.max(1)) * u64::from(rect.height);
            Error::check_limit("the area of the overlapping parts", area, MAX_AREA, "pixels")?;
            let owner = atlas.banks.iter().position(|&known| known == bank).unwrap_or_else(|| {
                atlas.banks.push(bank);
                atlas.banks.len() - 1
            });
            Error::check_limit("the sprite", owner as u64 + 1, 256, "palette shifts")?;
            for y in rect.y..rect.y + rect.height {
                let start = atlas.at(rect.x, y);
                atlas.owners[start..][..rect.width as usize].fill(owner as u8);
            }
        }
        Ok(atlas)
    }

    pub fn has_shifts(&self) -> bool {
        !self.owners.is_empty()
    }

    /// Where in `pixels` a pixel is.
    pub fn at(&self, x: u32, y: u32) -> usize {
        y as usize * self.size[0] as usize + x as usize
    }

    pub fn bank(&self, at: usize) -> Bank {
        self.banks[self.owners.get(at).map_or(0, |&owner| owner.into())]
    }

    pub fn colour(&self, at: usize, bank: Bank) -> Colour {
        self.pixels.colour(at, bank, self.palettes)
    }

    /// Every pixel's colour in `bank`, or else in its own.
    pub fn colours(&self, bank: Option<Bank>) -> Result<Vec<Colour>> {
        let all = 0..self.at(0, self.size[1]);
        image::collect(all.map(|at| self.colour(at, bank.unwrap_or_else(|| self.bank(at)))))
    }
}
