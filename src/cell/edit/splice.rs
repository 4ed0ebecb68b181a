//! Writes changed sections into a file's old bytes, so that all else stays as it was.

use std::borrow::Cow;
use std::cmp::Reverse;

use crate::cell::face::Face;
use crate::cell::file::{File, Map, Record};
use crate::cell::image::{self, Pixels};
use crate::cell::sections::{self, HEADER_SIZE, Section};
use crate::cell::{parse, texture};
use crate::error::{Error, Result};
use crate::view::View;
use crate::{Level, lz77};

/// What differs from the original.
#[derive(Default)]
pub(super) struct Changes {
    pub texture: Option<NewTexture>,
    pub face: Option<Pixels>,
    pub map: Option<Map>,
    pub added: Vec<Record>,
}

pub(super) struct NewTexture {
    pub size: [u32; 2],
    pub pixels: Pixels,
    /// A conforming PNG of these pixels, to store untouched.
    pub png: Option<Vec<u8>>,
}

impl Changes {
    /// `original` with these changes. `plain` is the same file unwrapped.
    pub fn apply(self, file: &File, original: &[u8], plain: Cow<'_, [u8]>) -> Result<Vec<u8>> {
        if self.texture.is_none() && self.face.is_none() && self.map.is_none() {
            return Ok(original.to_vec());
        }
        let (has_texture, map) = (self.texture.is_some(), self.map.clone());
        let plain = match self.texture {
            Some(texture) if file.sections.is_empty() => texture.payload(&plain)?,
            _ => self.into_sections(file, plain.into_owned())?,
        };
        // A file whose sections overlap or stray from their places may not survive moving them.
        let is_intact = |new: File| {
            new.sections.len() == file.sections.len()
                && new.map.as_ref() == map.as_ref().or(file.map.as_ref())
                && new.records.starts_with(&file.records)
                && (has_texture
                    || new.texture.map(|t| t.data).as_ref()
                        == file.texture.as_ref().map(|t| &t.data))
        };
        Error::check_limit("the new file", plain.len() as u64, parse::MAX_FILE_SIZE, "bytes")?;
        if !parse::parse(&plain).is_ok_and(is_intact) {
            return Err(Error::refused(
                "the file's sections are not laid out in a way that can be rewritten",
            ));
        }
        let Some(wrapper) = file.compression else { return Ok(plain) };
        let options = lz77::EncodeOptions { variant: wrapper.header.variant, ..Default::default() };
        let mut wrapped = lz77::encode_with(&plain, Level::Original, &options)?;
        wrapped.extend_from_slice(&original[wrapper.size as usize..]);
        Ok(wrapped)
    }

    fn into_sections(mut self, file: &File, mut bytes: Vec<u8>) -> Result<Vec<u8>> {
        let names = ["Cell", "Map", "Face", "TextureParts"];
        let mut edited =
            Vec::from_iter(names.iter().filter_map(|name| sections::find(&file.sections, name)));
        // From the back, so that the offsets of those still to come hold.
        edited.sort_by_key(|section| Reverse(section.offset));
        for section in edited {
            let mut new = payload(&bytes, 0, section).to_vec();
            match (&section.name[..], &self.map, &self.face) {
                ("Cell", ..) if !self.added.is_empty() => {
                    let (count, end) =
                        (file.records.len() + self.added.len(), 8 + 12 * file.records.len());
                    new[..4].copy_from_slice(&(count as u32).to_le_bytes());
                    let values = self.added.iter().flat_map(|record| record.values);
                    new.splice(end..end, values.flat_map(u32::to_le_bytes));
                }
                ("Map", Some(map), _) => {
                    let end = 4 + 4 * file.map.as_ref().map_or(0, |old| old.cells.len());
                    let cells = map.cells.iter().flat_map(|cell| [cell.record, cell.attribute]);
                    new.splice(
                        ..end,
                        [map.width, map.height].into_iter().chain(cells).flat_map(u16::to_le_bytes),
                    );
                }
                ("Face", _, Some(pixels)) => {
                    let pixels = pixels.bytes();
                    new[Face::HEADER_SIZE as usize..][..pixels.len()].copy_from_slice(pixels);
                }
                ("TextureParts", ..) => {
                    let inner = sections::find(&section.sections, "Texture");
                    let Some((inner, texture)) = inner.zip(self.texture.take()) else { continue };
                    let start = section.offset + HEADER_SIZE;
                    let texture = texture.payload(payload(&new, start, inner))?;
                    replace(&mut new, start, inner, texture);
                }
                _ => continue,
            }
            replace(&mut bytes, 0, section, new);
        }
        Ok(bytes)
    }
}

impl NewTexture {
    /// A `Texture` payload with these pixels, and the flags and kind of `old`.
    fn payload(self, old: &[u8]) -> Result<Vec<u8>> {
        let data = match (self.png, &self.pixels) {
            (Some(png), _) => png,
            (None, Pixels::Rgba(colours)) => image::encode(colours, self.size)?,
            (None, Pixels::Indexed(indices)) => lz77::encode(indices, Level::Original)?,
        };
        let old_size = View::little_endian(old).u32(8)?;
        let rest = &old[(texture::HEADER_SIZE + old_size) as usize..];
        let fields = [data.len() as u32, self.size[1] << 16 | self.size[0]].map(u32::to_le_bytes);
        Ok([&old[..8], fields.as_flattened(), &data, rest].concat())
    }
}

/// `section`'s payload, in `bytes` that are the file from `start` on.
fn payload<'a>(bytes: &'a [u8], start: u64, section: &Section) -> &'a [u8] {
    &bytes[(section.offset - start) as usize..][HEADER_SIZE as usize..section.size as usize]
}

/// Gives `section` a new payload, size and padding, in `bytes` that are the file from `start` on.
fn replace(bytes: &mut Vec<u8>, start: u64, section: &Section, mut payload: Vec<u8>) {
    let size = HEADER_SIZE + payload.len() as u64;
    let at = (section.offset + HEADER_SIZE - start) as usize;
    let end = |size: u64| ((section.offset + size).next_multiple_of(8) - start) as usize;
    if size == section.size {
        return bytes[at..][..payload.len()].copy_from_slice(&payload);
    }
    bytes[at - 4..at].copy_from_slice(&(size as u32).to_le_bytes());
    payload.resize(end(size) - at, 0);
    bytes.splice(at..end(section.size).min(bytes.len()), payload);
}
