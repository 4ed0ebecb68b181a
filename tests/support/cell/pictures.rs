//! Draws, reads and writes PNG files.

use gamelz::cell::{self, Picture, RenderOptions};

use super::bytes::Colour;

pub fn draw(bytes: &[u8], set: impl FnOnce(&mut RenderOptions)) -> Result<Vec<u8>, gamelz::Error> {
    let (file, mut options, mut png) = (cell::parse(bytes)?, RenderOptions::default(), Vec::new());
    set(&mut options);
    Picture::new(&file, &options)?.write_png(&mut png).unwrap();
    Ok(png)
}

/// A PNG's size and its pixels as RGBA.
pub fn read_png(bytes: &[u8]) -> ([u32; 2], Vec<Colour>) {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut pixels).unwrap();
    assert_eq!(frame.color_type, png::ColorType::Rgba);
    ([frame.width, frame.height], pixels.as_chunks().0.to_vec())
}

/// An 8-bit RGBA PNG with no extra chunks.
pub fn write_png([width, height]: [u32; 2], pixels: &[Colour]) -> Vec<u8> {
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().unwrap().write_image_data(pixels.as_flattened()).unwrap();
    png
}

/// `png` after `change` has had its pixels.
pub fn repainted(png: &[u8], change: impl FnOnce(&mut [Colour])) -> Vec<u8> {
    let (size, mut pixels) = read_png(png);
    change(&mut pixels);
    write_png(size, &pixels)
}

/// What a paint program may do on saving: clear pixels lose their colour.
pub fn flatten_clear(pixels: &mut [Colour]) {
    pixels.iter_mut().filter(|pixel| pixel[3] == 0).for_each(|pixel| *pixel = [0; 4]);
}

/// A PNG that is not compressed, so that its bytes never change. `header` is IHDR's last five.
pub fn stored_png(size: [u32; 2], header: [u8; 5], scanlines: &[u8]) -> Vec<u8> {
    let mut zlib = vec![0x78, 1];
    for block in scanlines.chunks(0xFFFF) {
        let length = block.len() as u16;
        zlib.extend([&[0][..], &length.to_le_bytes(), &(!length).to_le_bytes(), block].concat());
    }
    let (low, high) = scanlines.iter().fold((1, 0), |(low, high), &byte| {
        let low = (low + u32::from(byte)) % 65521;
        (low, (high + low) % 65521)
    });
    zlib.extend([1, 0, 0, 0xFF, 0xFF].into_iter().chain((high << 16 | low).to_be_bytes()));
    let header = [size.map(u32::to_be_bytes).as_flattened(), &header].concat();
    let chunks = [png_chunk(b"IHDR", &header), png_chunk(b"IDAT", &zlib), png_chunk(b"IEND", b"")];
    [&b"\x89PNG\r\n\x1a\n"[..], &chunks.concat()].concat()
}

pub fn png_chunk(kind: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let body = [kind, data].concat();
    [&(data.len() as u32).to_be_bytes(), &body[..], &crc32fast::hash(&body).to_be_bytes()].concat()
}

/// An interlaced 16-bit RGBA PNG.
pub fn interlaced_png(size @ [width, height]: [u32; 2], pixels: &[Colour]) -> Vec<u8> {
    let passes = [
        [0, 0, 8, 8],
        [4, 0, 8, 8],
        [0, 4, 4, 8],
        [2, 0, 4, 4],
        [0, 2, 2, 4],
        [1, 0, 2, 2],
        [0, 1, 1, 2],
    ];
    let mut scanlines = Vec::new();
    for [left, top, across, down] in passes.into_iter().filter(|pass| pass[0] < width as usize) {
        for row in pixels.chunks(width as usize).take(height as usize).skip(top).step_by(down) {
            scanlines.push(0);
            scanlines
                .extend(row[left..].iter().step_by(across).flatten().flat_map(|&byte| [byte; 2]));
        }
    }
    stored_png(size, [16, 6, 0, 0, 1], &scanlines)
}
