"""The maps, sprites, models and textures of DOKAPON! Sword of Fury, compressed or not."""

from __future__ import annotations

import json
from typing import Any

from . import _native
from ._types import Buffer

__all__ = ["info", "render"]


def info(data: Buffer, *, full: bool = False) -> dict[str, Any]:
    """Describe a `.mpd`, `.spranm`, `.mdl` or `.tex` file, with the keys of `cellinfo` except "file".

    Args:
        full: Add every record, part, palette, cell and sprite table.
    """
    summary: dict[str, Any] = json.loads(_native.cell_info(data, full))
    return summary


def render(
    data: Buffer,
    *,
    atlas: bool = False,
    face: bool = False,
    frame: int | None = None,
    animation: int | None = None,
    palette: int | None = None,
    region: tuple[int, int, int, int] | None = None,
    scale: int = 1,
    grid: bool = False,
    attributes: bool = False,
) -> bytes:
    """Draw a file's map, or else its texture sheet, as `cellrender` does. The result is a PNG file.

    Args:
        atlas: Draw the texture sheet, even if there is a map or a face.
        face: Draw a model's expressions.
        frame: Compose this frame of a sprite, counted from 0.
        animation: Make an animated PNG of this animation of a sprite.
        palette: Use this palette for every tile.
        region: Draw only these cells of the map: x, y, width and height.
        scale: Enlarge this many times, by repeating pixels.
        grid: Draw the lines between a map's cells.
        attributes: Print each attribute that is not 0 on its cell.
    """
    is_map = region is not None or grid or attributes
    if sum(map(bool, [atlas, face, frame is not None, animation is not None, is_map])) > 1:
        raise ValueError("choose one of atlas, face, frame, animation and the options for a map")
    if scale < 1:
        raise ValueError("scale has to be 1 or more")
    return _native.cell_render(data, atlas, face, frame, animation, palette, region, scale, grid, attributes)
