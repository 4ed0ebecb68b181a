//! DOKAPON!'s maps, sprites, models and textures.

use gamelz::cell::{self, Picture, Rect, RenderOptions};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::bytes::{self, Collected, Data};
use crate::errors;

/// The JSON that `cellinfo` prints.
#[pyfunction]
pub fn cell_info(py: Python<'_>, data: Data, full: bool) -> PyResult<Bound<'_, PyBytes>> {
    let mut json = Collected::default();
    let describe = || cell::write_summary(&cell::parse(&data)?, full, &mut json);
    py.detach(describe).map_err(errors::of_writing)?;
    bytes::moved(py, json.0)
}

#[pyfunction]
#[expect(clippy::too_many_arguments, reason = "one for each of the tool's options")]
pub fn cell_render(
    py: Python<'_>,
    data: Data,
    atlas: bool,
    face: bool,
    frame: Option<usize>,
    animation: Option<u32>,
    palette: Option<usize>,
    region: Option<[u32; 4]>,
    scale: u32,
    grid: bool,
    attributes: bool,
) -> PyResult<Bound<'_, PyBytes>> {
    let mut options = RenderOptions::default();
    options.atlas = atlas;
    options.face = face;
    options.frame = frame;
    options.animation = animation;
    options.palette = palette;
    options.region = region.map(|[x, y, width, height]| Rect { x, y, width, height });
    options.scale = scale;
    options.grid = grid;
    options.attributes = attributes;

    let mut png = Collected::default();
    let draw = || {
        let file = cell::parse(&data)?;
        let picture = Picture::new(&file, &options)?;
        picture.write_png(&mut png)?;
        let mut warnings = picture.warnings();
        if file.map.is_none() && (grid || attributes) {
            warnings.push("there is no map to draw a grid or attributes on".into());
        }
        Ok(warnings)
    };
    errors::warn(py, &py.detach(draw).map_err(errors::of_writing)?)?;
    bytes::moved(py, png.0)
}
