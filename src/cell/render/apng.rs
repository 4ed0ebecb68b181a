//! Streams the frames of an RGBA PNG. The png crate takes each frame whole, or else garbles those
//! after the first, so it only frames the chunks here.

use std::io::{self, Write};

use miniz_oxide::DataFormat;
use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, TDEFLStatus, compress_to_output};
use png::chunk;

use super::rows::{CHUNK, LEVEL};
use crate::cell::image::write_error;
use crate::cell::palette::Colour;

/// With more pixels than this in all frames, speed matters more than size.
const LARGE: u64 = 1 << 24;

pub(super) struct Writer<W: Write> {
    png: png::Writer<W>,
    size: [u32; 2],
    deflate: Box<CompressorOxide>,
    /// Compressed, and not yet in a chunk.
    held: Vec<u8>,
    /// The number of the next `fcTL` or `fdAT` chunk.
    sequence: u32,
}

impl<W: Write> Writer<W> {
    /// An animation of `frames` that loops, or else a still picture.
    pub fn new(out: W, size: [u32; 2], frames: Option<u32>) -> io::Result<Self> {
        let mut encoder = png::Encoder::new(out, size[0], size[1]);
        encoder.set_color(png::ColorType::Rgba);
        let mut png = encoder.write_header().map_err(write_error)?;
        if let Some(frames) = frames {
            let control = [frames, 0].map(u32::to_be_bytes);
            png.write_chunk(chunk::acTL, control.as_flattened()).map_err(write_error)?;
        }
        let pixels = u64::from(size[0]) * u64::from(size[1]) * u64::from(frames.unwrap_or(1));
        let mut deflate = Box::<CompressorOxide>::default();
        deflate.set_format_and_level(DataFormat::Zlib, if pixels > LARGE { 1 } else { LEVEL });
        Ok(Self { png, size, deflate, held: Vec::new(), sequence: 0 })
    }

    /// Starts an animation's frame, which replaces the whole canvas for a fraction of a second.
    pub fn start_frame(&mut self, fraction: [u16; 2]) -> io::Result<()> {
        let place = [self.sequence, self.size[0], self.size[1], 0, 0].map(u32::to_be_bytes);
        let control =
            [place.as_flattened(), fraction.map(u16::to_be_bytes).as_flattened(), &[0; 2]].concat();
        self.sequence += 1;
        self.png.write_chunk(chunk::fcTL, &control).map_err(write_error)
    }

    pub fn write_row(&mut self, row: &[Colour]) -> io::Result<()> {
        // No filter: a sprite's few colours repeat exactly.
        self.compress(&[0], TDEFLFlush::None)?;
        self.compress(row.as_flattened(), TDEFLFlush::None)?;
        if self.held.len() >= CHUNK { self.write_held() } else { Ok(()) }
    }

    pub fn end_frame(&mut self) -> io::Result<()> {
        self.compress(&[], TDEFLFlush::Finish)?;
        self.deflate.reset();
        self.write_held()
    }

    pub fn finish(self) -> io::Result<()> {
        self.png.finish().map_err(write_error)
    }

    fn compress(&mut self, bytes: &[u8], flush: TDEFLFlush) -> io::Result<()> {
        let hold = |out: &[u8]| {
            self.held.extend_from_slice(out);
            true
        };
        match compress_to_output(&mut self.deflate, bytes, flush, hold) {
            (TDEFLStatus::Okay | TDEFLStatus::Done, taken) if taken == bytes.len() => Ok(()),
            _ => Err(io::Error::other("cannot compress the picture")),
        }
    }

    fn write_held(&mut self) -> io::Result<()> {
        let mut data = std::mem::take(&mut self.held);
        // The first frame is also the picture that programs without animation show.
        let is_first = self.sequence <= 1;
        if !is_first {
            data.splice(..0, self.sequence.to_be_bytes());
            self.sequence += 1;
        }
        let kind = if is_first { chunk::IDAT } else { chunk::fdAT };
        self.png.write_chunk(kind, &data).map_err(write_error)
    }
}
