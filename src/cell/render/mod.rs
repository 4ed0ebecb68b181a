//! Draws a map or a texture as PNG, a band of rows at a time.

mod board;
mod colours;
mod overlay;
mod paint;

use std::fmt;
use std::io::{self, Write};

use self::board::Board;
use self::colours::Sheet;
use self::overlay::Overlay;
use super::{File, Rect};
use crate::error::{Error, ErrorKind, Result};

const MAX_PIXELS: u64 = 1 << 28;
/// Keeps one row, the least that is ever held, small.
const MAX_SIDE: u64 = 1 << 22;

/// What to draw.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RenderOptions {
    /// Draw the texture even if there is a map.
    pub atlas: bool,
    /// Use this palette for every tile, instead of each tile's own.
    pub palette: Option<usize>,
    /// Draw only these cells of the map.
    pub region: Option<Rect>,
    /// Repeat each pixel this many times each way. The default is 1, and 0 counts as 1.
    pub scale: u32,
    /// Draw a line along the top and left of each cell of a map.
    pub grid: bool,
    /// Print each non-zero attribute on its cell.
    pub attributes: bool,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self { atlas: false, palette: None, region: None, scale: 1, grid: false, attributes: false }
    }
}

/// A picture that has been checked and is ready to write. It holds the texture, not the canvas.
pub struct Picture<'a> {
    board: Board<'a>,
    sheet: Sheet<'a>,
    overlay: Overlay,
    scale: usize,
}

impl<'a> Picture<'a> {
    /// Lays out `file`'s map, or its texture if it has no map, and decodes the texture.
    ///
    /// An indexed texture with no palette is drawn with its indices as greys.
    pub fn new(file: &'a File, options: &RenderOptions) -> Result<Self> {
        let texture = file.texture.as_ref().ok_or(ErrorKind::NoTexture.at(0))?;
        let count = file.palettes.len();
        if let Some(index) = options.palette.filter(|&index| index >= count) {
            return Err(ErrorKind::NoSuchPalette { index, count }.at(0));
        }
        let map = file.map.as_ref().filter(|_| !options.atlas);
        let board = match map {
            Some(map) => Board::of_map(file, map, texture, options)?,
            None if options.region.is_none() => Board::of_texture(texture, options),
            None => return Err(ErrorKind::NoSuchRegion { width: 0, height: 0 }.at(0)),
        };
        let scale = options.scale.max(1);
        let [width, height] = board.size().map(|side| side.saturating_mul(scale.into()));
        Error::check_limit("the picture", width.saturating_mul(height), MAX_PIXELS, "pixels")?;
        Error::check_limit("a side of the picture", width.max(height), MAX_SIDE, "pixels")?;
        if width == 0 || height == 0 {
            let empty =
                if map.is_some() { "the map has no cells" } else { "the texture has no pixels" };
            let section =
                file.sections.iter().find(|section| map.is_some() && section.name == "Map");
            return Err(Error::malformed(
                empty,
                section.map_or(texture.offset, |section| section.offset),
            ));
        }
        board.check_work()?;
        let is_map = map.is_some();
        let overlay =
            Overlay { grid: options.grid && is_map, labels: options.attributes && is_map };
        let sheet = Sheet::new(texture, &file.palettes)?;
        Ok(Self { board, sheet, overlay, scale: scale as usize })
    }

    /// In pixels.
    pub fn width(&self) -> u32 {
        self.board.size()[0] as u32 * self.scale as u32
    }

    /// In pixels.
    pub fn height(&self) -> u32 {
        self.board.size()[1] as u32 * self.scale as u32
    }

    /// How many cells stay transparent, because their record or part is missing or unusable.
    pub fn missing_cells(&self) -> usize {
        self.board.missing_cells()
    }

    /// Whether some attribute is too wide or tall for its cell at this scale.
    pub(crate) fn clips_labels(&self) -> bool {
        self.overlay.clips_labels(&self.board, self.scale)
    }

    /// Writes the picture: indexed where it has at most 256 colours, and otherwise RGBA.
    pub fn write_png(&self, out: impl Write) -> io::Result<()> {
        paint::write_png(self, out)
    }
}

impl fmt::Debug for Picture<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({} x {})", self.width(), self.height())
    }
}
