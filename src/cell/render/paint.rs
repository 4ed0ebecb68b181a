//! Paints bands of tiles and streams their rows into a PNG.
//!
//! A pixel is `N` bytes: 1 in an indexed picture, 4 in an RGBA one.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;

use super::Picture;
use super::board::Tile;
use super::colours::Colour;
use crate::cell::texture::Pixels;

const CANVAS: Colour = [0; 4];
/// Tiles repeat exactly, so searching harder than this gains little for much time.
const LEVEL: u8 = 4;

pub(super) fn write_png(picture: &Picture<'_>, out: impl Write) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, picture.width(), picture.height());
    encoder.set_deflate_compression(png::DeflateCompression::Level(LEVEL));
    let canvas = picture.board.has_gaps().then_some(CANVAS);
    let extra: Vec<_> = canvas.into_iter().chain(picture.overlay.colours()).collect();
    let Some(colours) = picture.sheet.colours_used(&picture.board, &extra) else {
        encoder.set_color(png::ColorType::Rgba);
        // A palette's colours repeat exactly, which filtering would hide from deflate.
        if matches!(picture.sheet.pixels, Pixels::Indexed(_)) {
            encoder.set_filter(png::Filter::NoFilter);
        }
        return write_rows(picture, encoder, |colour| colour);
    };
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_filter(png::Filter::NoFilter);
    encoder.set_palette(colours.list.iter().flat_map(|c| [c[0], c[1], c[2]]).collect::<Vec<_>>());
    if colours.list.iter().any(|colour| colour[3] != 255) {
        encoder.set_trns(colours.list.iter().map(|colour| colour[3]).collect::<Vec<_>>());
    }
    // A colour without a number is in no pixel.
    write_rows(picture, encoder, |colour| [colours.number(colour).unwrap_or(0)])
}

fn write_rows<const N: usize>(
    picture: &Picture<'_>,
    encoder: png::Encoder<'_, impl Write>,
    pixel: impl Fn(Colour) -> [u8; N],
) -> io::Result<()> {
    let Picture { board, scale, overlay, .. } = picture;
    let mut png = encoder.write_header().map_err(unwrapped)?;
    let mut rows = png.stream_writer_with_size(64 << 10).map_err(unwrapped)?;
    let mut painter = Painter { picture, pixel: &pixel, palettes: BTreeMap::new() };
    let width = board.size()[0] as usize;
    let (mut band, mut row, mut y) = (Vec::new(), Vec::new(), 0);
    for span in board.bands() {
        band.clear();
        band.resize(width * (span.end - span.start) as usize, pixel(CANVAS));
        for (cell, corner) in board.cells_touching(span.clone()) {
            if let Some(tile) = board.tile(cell) {
                painter.paint(tile, corner, &span, &mut band);
            }
        }
        for source in band.chunks(width).flat_map(|source| std::iter::repeat_n(source, *scale)) {
            row.clear();
            match scale {
                1 => row.extend_from_slice(source),
                _ => source.iter().for_each(|&pixel| row.resize(row.len() + scale, pixel)),
            }
            overlay.draw(board, *scale, y, &mut row, &pixel);
            rows.write_all(row.as_flattened())?;
            y += 1;
        }
    }
    rows.finish().map_err(unwrapped)?;
    png.finish().map_err(unwrapped)
}

/// Keeps a write error's kind, which the crate's own conversion loses.
fn unwrapped(error: png::EncodingError) -> io::Error {
    match error {
        png::EncodingError::IoError(error) => error,
        other => other.into(),
    }
}

struct Painter<'a, const N: usize, F> {
    picture: &'a Picture<'a>,
    pixel: F,
    /// The palettes met so far, as the picture's pixels.
    palettes: BTreeMap<usize, [[u8; N]; 256]>,
}

impl<const N: usize, F: Fn(Colour) -> [u8; N]> Painter<'_, N, F> {
    /// Paints what falls in `band`, the picture's `rows`, of a tile whose cell is at `corner`.
    fn paint(&mut self, tile: &Tile, corner: [i64; 2], rows: &Range<i64>, band: &mut [[u8; N]]) {
        let Picture { board, sheet, .. } = self.picture;
        let visible = [board.pixels(0), rows.clone()];
        // For each axis: where it lands in the band, where it starts in the texture, and its size.
        let [(left, u, width), (top, v, height)] = [0, 1].map(|axis| {
            let span = tile.span(axis);
            let (start, end) = (corner[axis] + span.start, corner[axis] + span.end);
            let (first, last) = (start.max(visible[axis].start), end.min(visible[axis].end));
            let skipped = if tile.mirror[axis] { end - last } else { first - start };
            let source = i64::from([tile.crop.x, tile.crop.y][axis]) + skipped;
            (
                (first - visible[axis].start) as usize,
                source as usize,
                (last - first).max(0) as usize,
            )
        });
        if width == 0 {
            return;
        }
        // A tile hides an overlapping neighbour, except where it is fully transparent.
        let masked = board.has_overlaps();
        let lines = band.chunks_mut(board.size()[0] as usize).skip(top).take(height);
        let lines = lines.enumerate().map(|(line, pixels)| {
            let line = if tile.mirror[1] { height - 1 - line } else { line };
            let start = (v + line) * sheet.width + u;
            (&mut pixels[left..left + width], start..start + width)
        });
        match &sheet.pixels {
            Pixels::Indexed(indices) => {
                let colours = sheet.palette(tile.palette);
                let palette =
                    self.palettes.entry(tile.palette).or_insert_with(|| colours.map(&self.pixel));
                for (to, from) in lines {
                    copy_line(to, &indices[from], tile.mirror[0], |index| {
                        let index = usize::from(index);
                        (!masked || colours[index][3] != 0).then_some(palette[index])
                    });
                }
            }
            Pixels::Rgba(rgba) => {
                for (to, from) in lines {
                    copy_line(to, &rgba.as_chunks().0[from], tile.mirror[0], |colour: Colour| {
                        (!masked || colour[3] != 0).then(|| (self.pixel)(colour))
                    });
                }
            }
        }
    }
}

#[inline(always)]
fn copy_line<S: Copy, P: Copy>(
    to: &mut [P],
    from: &[S],
    mirror: bool,
    map: impl Fn(S) -> Option<P>,
) {
    let put = |(to, &from): (&mut P, &S)| *to = map(from).unwrap_or(*to);
    if mirror {
        to.iter_mut().zip(from.iter().rev()).for_each(put);
    } else {
        to.iter_mut().zip(from).for_each(put);
    }
}
