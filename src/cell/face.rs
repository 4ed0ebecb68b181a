//! A model's `Face`: an uncompressed picture of its expressions, side by side.

use super::image::Pixels;
use crate::error::{Error, Result};
use crate::view::View;

const MAX_PIXELS: u64 = 1 << 24;

#[derive(Debug, Clone)]
pub(crate) struct Face {
    pub size: [u32; 2],
    pub expression_width: u32,
    pub(super) pixels: Pixels,
}

impl Face {
    pub(super) const HEADER_SIZE: u64 = 16;

    pub(super) fn parse(payload: View<'_>) -> Result<Self> {
        let header = payload.part(0, Self::HEADER_SIZE, "the picture's header")?;
        let (width, height, depth) = (header.u32(0)?, header.u32(4)?, header.u32(12)?);
        if depth != 1 && depth != 4 {
            return Err(Error::malformed("a pixel is neither 1 nor 4 bytes", header.offset + 12));
        }
        if width == 0 || height == 0 {
            return Err(Error::malformed("the picture has no pixels", header.offset));
        }
        let size = (width * height).saturating_mul(depth);
        let data = payload.part(Self::HEADER_SIZE, size, "the pixels it counts")?.bytes;
        Error::check_limit("the picture", width * height, MAX_PIXELS, "pixels")?;
        Ok(Self {
            size: [width as u32, height as u32],
            expression_width: header.u32(8)? as u32,
            pixels: match depth {
                1 => Pixels::Indexed(data.to_vec()),
                _ => Pixels::Rgba(data.as_chunks().0.to_vec()),
            },
        })
    }

    pub fn is_indexed(&self) -> bool {
        matches!(self.pixels, Pixels::Indexed(_))
    }
}
