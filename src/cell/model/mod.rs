//! A model's meshes, and where they stand in its first pose.

mod matrix;
mod pose;

use std::ops::Range;

pub(super) use self::matrix::{Matrix, Vector, cross, unit};
pub(super) use self::pose::Placement;
use super::table::{self, Tables};
use crate::error::{Error, Result};
use crate::view::View;

/// The meshes of a `.mdl` file. [`export`](super::export()) gives them as glTF.
#[derive(Debug, Clone)]
pub struct Model {
    /// Each one's primitives.
    pub(super) objects: Vec<Range<usize>>,
    pub(super) primitives: Vec<Primitive>,
    pub(super) vertices: Vec<Vertex>,
    pub(super) pose: Vec<Placement>,
    animation_count: usize,
}

/// A triangle, or a quad that is a strip of two.
#[derive(Debug, Clone)]
pub(super) struct Primitive {
    pub vertices: Range<usize>,
    /// `None` when it is not textured.
    pub palette: Option<usize>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Vertex {
    /// With y downwards.
    pub position: [f32; 3],
    /// May be zero.
    pub normal: [f32; 3],
    pub colour: [u8; 4],
    pub uv: [f32; 2],
}

impl Model {
    /// How many meshes it has, each of which moves as one.
    pub fn object_count(&self) -> usize {
        self.objects.len()
    }

    /// How many triangles it has. A quad is two.
    pub fn triangle_count(&self) -> usize {
        self.primitives.iter().map(|primitive| primitive.vertices.len() - 2).sum()
    }

    /// How many animations it has.
    pub fn animation_count(&self) -> usize {
        self.animation_count
    }

    pub(super) fn parse(tables: Tables<'_>) -> Result<Self> {
        let vertices = tables.table("Vertex", 36, vertex)?;
        let primitives = tables.table("Primitive", 20, |entry| primitive(entry, vertices.len()))?;
        let objects = tables.table("Object", 8, |entry| {
            table::range(entry, 0, primitives.len(), "an object's primitives do not exist")
        })?;
        let (pose, animation_count) = pose::first(tables, objects.len())?;
        Ok(Self { objects, primitives, vertices, pose, animation_count })
    }
}

fn vertex(entry: View<'_>) -> Result<Vertex> {
    let [.., colour] = table::words::<7>(entry);
    let (position, normal) = (table::floats(entry, 0)?, table::floats(entry, 12)?);
    Ok(Vertex { position, normal, colour, uv: table::floats(entry, 28)? })
}

fn primitive(entry: View<'_>, vertices: usize) -> Result<Primitive> {
    if !matches!(entry.u32(12)?, 3 | 4) {
        let problem = "a primitive has neither 3 nor 4 vertices";
        return Err(Error::malformed(problem, entry.offset + 12));
    }
    let (is_textured, palette) = (entry.u8(3)? != 0, entry.u32(8)? as u32);
    Ok(Primitive {
        vertices: table::range(entry, 12, vertices, "a primitive's vertices do not exist")?,
        // -1 names no palette, which leaves the first.
        palette: is_textured.then_some(if palette == u32::MAX { 0 } else { palette as usize }),
    })
}
