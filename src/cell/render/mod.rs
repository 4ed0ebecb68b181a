//! Draws a map, a texture, a face or a sprite as PNG, a few rows at a time.

mod apng;
mod board;
mod colours;
mod film;
mod layer;
mod options;
mod overlay;
mod paint;
mod rows;

use std::fmt;
use std::io::{self, Write};

pub(super) use self::board::{Board, Tile, cell_size};
use self::colours::Sheet;
use self::film::Film;
pub use self::options::RenderOptions;
use self::options::Subject;
use self::overlay::Overlay;
use self::paint::Scene;
use super::atlas::Atlas;
use super::file::{File, Map};
use super::sections;
use super::texture::{Storage, Texture};
use crate::error::{Error, ErrorKind, Result};

/// A picture that has been checked and is ready to write. It holds the texture, not the canvas.
pub struct Picture<'a> {
    content: Content<'a>,
    lacks_palette: bool,
}

enum Content<'a> {
    Scene(Scene<'a>),
    Film(Film<'a>),
}

impl<'a> Picture<'a> {
    /// Lays out what `options` ask for, and decodes the texture. By default that is `file`'s map,
    /// the face of a model whose texture is only the blank square for it, or else the texture.
    ///
    /// An indexed texture with no palette is drawn with its indices as greys.
    pub fn new(file: &'a File, options: &RenderOptions) -> Result<Self> {
        let is_indexed = |texture: &Texture| texture.storage == Storage::IndexedLz77;
        let lacks_palette =
            file.texture.as_ref().is_some_and(is_indexed) && file.palettes.is_empty();
        Ok(Self { lacks_palette, ..Self::of_subject(file, options)? })
    }

    fn of(content: Content<'a>) -> Self {
        Self { content, lacks_palette: false }
    }

    fn of_subject(file: &'a File, options: &RenderOptions) -> Result<Self> {
        let subject = options.subject(file);
        if file.texture.is_none() && matches!(subject, Subject::Texture | Subject::Map(_)) {
            return Err(ErrorKind::NoTexture.at(0));
        }
        file.check_palette(options.palette)?;
        let atlas = match subject {
            Subject::Map(map) => return Self::of_map(file, map, options),
            _ if options.region.is_some() => {
                return Err(ErrorKind::NoSuchRegion { width: 0, height: 0 }.at(0));
            }
            Subject::Frame(number) => {
                return Ok(Self::of(Content::Film(Film::of_frame(file, number, options)?)));
            }
            Subject::Animation(number) => {
                return Ok(Self::of(Content::Film(Film::of_animation(file, number, options)?)));
            }
            Subject::Face => Atlas::of_face(file, options.palette)?,
            Subject::Texture => Atlas::of_parts(file, options.palette)?,
        };
        let board = Board::of_atlas(&atlas);
        let scene = Scene::new(board, Overlay::default(), options.scale, || Sheet::new(atlas));
        scene.map(Content::Scene).map(Self::of)
    }

    /// `map`, which need not be the file's own, in `file`'s tiles.
    pub(super) fn of_map(file: &'a File, map: &'a Map, options: &RenderOptions) -> Result<Self> {
        let board = Board::of_map(file, map, options)?;
        if board.size().contains(&0) {
            let offset = sections::find(&file.sections, "Map").map_or(0, |section| section.offset);
            return Err(Error::malformed("the map has no cells", offset));
        }
        let overlay = Overlay { grid: options.grid, labels: options.attributes };
        let sheet = || Sheet::new(Atlas::of_texture(file, None)?);
        Scene::new(board, overlay, options.scale, sheet).map(Content::Scene).map(Self::of)
    }

    /// `map`'s attributes alone, in cells of `size` pixels.
    pub(super) fn of_labels(map: &'a Map, size: [i64; 2]) -> Result<Self> {
        let (board, overlay) = (Board::bare(map, size), Overlay { grid: false, labels: true });
        Scene::new(board, overlay, 1, || Ok(Sheet::empty())).map(Content::Scene).map(Self::of)
    }

    fn size(&self) -> [u32; 2] {
        match &self.content {
            Content::Scene(scene) => scene.size,
            Content::Film(film) => film.size,
        }
    }

    /// In pixels.
    pub fn width(&self) -> u32 {
        self.size()[0]
    }

    /// In pixels.
    pub fn height(&self) -> u32 {
        self.size()[1]
    }

    /// How many cells stay transparent, because their record or part is missing or unusable.
    pub fn missing_cells(&self) -> usize {
        if let Content::Scene(scene) = &self.content { scene.board.missing_cells() } else { 0 }
    }

    /// Whether some attribute is too wide or tall for its cell at this scale.
    fn clips_labels(&self) -> bool {
        matches!(&self.content, Content::Scene(scene) if scene.overlay.clips_labels(&scene.board, scene.scale))
    }

    /// Whether a step or piece that it shows sets a field whose meaning is unknown, so that the
    /// game may draw it otherwise.
    pub fn has_unknown_fields(&self) -> bool {
        matches!(&self.content, Content::Film(film) if film.has_unknowns)
    }

    /// In which ways it may not show what was wanted, in words.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if let missing @ 1.. = self.missing_cells() {
            warnings.push(format!(
                "cells left transparent for want of a usable record or part: {missing}"
            ));
        }
        if self.lacks_palette {
            warnings.push("the texture has no palette, so its indices are drawn as greys".into());
        }
        if self.has_unknown_fields() {
            let warning = "a field that is 0 in every known sprite is set, so the game may draw this otherwise";
            warnings.push(warning.into());
        }
        if self.clips_labels() {
            warnings.push("some attributes do not fit their cells (try --scale)".into());
        }
        warnings
    }

    /// Writes the picture. A frame or animation is RGBA. Anything else is indexed where it has at
    /// most 256 colours.
    pub fn write_png(&self, out: impl Write) -> io::Result<()> {
        match &self.content {
            Content::Scene(scene) => scene.write_png(out),
            Content::Film(film) => film.write_png(out),
        }
    }
}

impl fmt::Debug for Picture<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({} x {})", self.width(), self.height())
    }
}
