//! What to draw.

use crate::cell::file::{File, Map, Rect};

/// What to draw. Of `animation`, `frame`, `face` and `atlas`, the first that is set counts.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RenderOptions {
    /// Draw the texture even if there is a map or a face.
    pub atlas: bool,
    /// Draw a model's `Face` picture.
    pub face: bool,
    /// Compose this frame of a sprite, cropped to its pieces.
    pub frame: Option<usize>,
    /// Make an animated PNG of this animation of a sprite, at 60 ticks a second.
    pub animation: Option<u32>,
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
        Self {
            atlas: false,
            face: false,
            frame: None,
            animation: None,
            palette: None,
            region: None,
            scale: 1,
            grid: false,
            attributes: false,
        }
    }
}

/// What the options come to for one file.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Animation(u32),
    Frame(usize),
    Face,
    Texture,
    Map(&'a Map),
}

impl RenderOptions {
    pub(super) fn subject<'a>(&self, file: &'a File) -> Subject<'a> {
        match (self.animation, self.frame, &file.map) {
            (Some(number), ..) => Subject::Animation(number),
            (_, Some(number), _) => Subject::Frame(number),
            _ if self.face => Subject::Face,
            _ if self.atlas => Subject::Texture,
            (.., Some(map)) => Subject::Map(map),
            // The one part is the blank square that an expression fills.
            _ if file.parts.len() <= 1 && file.has_face() => Subject::Face,
            _ => Subject::Texture,
        }
    }

    /// Whether `file` has what is asked for, or is too damaged to tell.
    #[cfg(feature = "cli")]
    pub(crate) fn finds_subject(&self, file: &File) -> bool {
        match (self.subject(file), file.sprite()) {
            (Subject::Face, _) => file.has_face(),
            _ if file.texture.is_none() => false,
            (Subject::Texture | Subject::Map(_), _) | (_, Err(_)) => true,
            (_, Ok(None)) => false,
            (Subject::Frame(number), Ok(Some(sprite))) => {
                sprite.frames.get(number).is_some_and(|pieces| !pieces.is_empty())
            }
            (Subject::Animation(number), Ok(Some(sprite))) => {
                let mut steps = sprite.steps.iter().filter(|step| step.animation == number);
                steps.any(|step| !sprite.frames[step.frame].is_empty())
            }
        }
    }
}
