//! From bytes to a [`File`].

use std::borrow::Cow;

use super::face::Face;
use super::file::{Cell, Compression, File, Header, Map, Part, Record};
use super::model::Model;
use super::palette::Palette;
use super::sections::{self, HEADER_SIZE, Kind};
use super::sprite::{self, Sprite};
use super::table::{Tables, words};
use super::texture::{Storage, Texture};
use crate::error::{Error, ErrorKind, Result};
use crate::view::View;
use crate::{lz77, stream};

pub(crate) const MAX_FILE_SIZE: u64 = 256 << 20;

/// Reads a map, sprite, model or bare texture, LZ77-wrapped or plain.
///
/// Offsets, in the result and in errors about sections, count in the unwrapped file. Faults in a
/// sprite's or a model's own tables are reported by [`File::sprite`] and [`File::model`].
pub fn parse(input: &[u8]) -> Result<File> {
    parse_keeping(input).map(|(file, _)| file)
}

/// As [`parse`], with the unwrapped bytes.
pub(super) fn parse_keeping(input: &[u8]) -> Result<(File, Cow<'_, [u8]>)> {
    if !input.starts_with(lz77::MAGIC) {
        Error::check_limit("the file", input.len() as u64, MAX_FILE_SIZE, "bytes")?;
        return Ok((parse_plain(input)?, input.into()));
    }
    let options = lz77::DecodeOptions { max_size: Some(MAX_FILE_SIZE), ..Default::default() };
    let mut decoder =
        lz77::Decoder::with_options(input, &options).map_err(Error::from_slice_reader)?;
    let plain = decoder.decode_rest()?;
    let (header, size) = (*decoder.header(), decoder.consumed());
    let compression = Some(Compression { header, size, decoded_size: plain.len() as u64 });
    Ok((File { compression, ..parse_plain(&plain)? }, plain.into()))
}

/// Whether `bytes` start like an uncompressed file.
pub(crate) fn is_plain(bytes: &[u8]) -> bool {
    sections::starts_with_known_name(bytes)
        || is_bare_texture(bytes)
        || sections::list(View::little_endian(bytes))
            .is_ok_and(|all| sections::kind(&all).is_some())
}

/// Whether `bytes` start like one of these files, wrapped or not.
pub(crate) fn is_file(bytes: &[u8]) -> bool {
    is_plain(bytes) || is_plain(&stream::first_bytes(lz77::Decoder::new(bytes)))
}

/// Any file may hold a PNG 16 bytes in, so the header has to agree with the data as well. One
/// field may do so by chance, so it takes two.
fn is_bare_texture(bytes: &[u8]) -> bool {
    Storage::of_texture(bytes).is_some_and(|storage| {
        let (header, png) = (View::little_endian(bytes), View::big_endian(bytes));
        let fills_the_file = header.u32(8) == Ok(header.size() - 16);
        let has_known_flags = matches!(header.u32(0), Ok(0x80 | 0x4000));
        let sizes_agree = match storage {
            Storage::Png => {
                png.u32(36).is_ok()
                    && [header.u16(12), header.u16(14)] == [png.u32(32), png.u32(36)]
            }
            Storage::IndexedLz77 => {
                header.u16(12).and_then(|width| Ok(width * header.u16(14)?)) == header.u32(20)
            }
        };
        // These may be only the first bytes of the file.
        let could_fit = header.u32(8).is_ok_and(|size| (16..MAX_FILE_SIZE).contains(&size));
        (has_known_flags && fills_the_file) || (sizes_agree && (has_known_flags || could_fit))
    })
}

fn parse_plain(bytes: &[u8]) -> Result<File> {
    if !is_plain(bytes) {
        let expected = "a Sting map, sprite, model or texture";
        return Err(ErrorKind::WrongFormat { expected }.at(0));
    }
    let view = View::little_endian(bytes);
    let is_bare = is_bare_texture(bytes);
    let sections = if is_bare { Vec::new() } else { sections::list(view)? };
    let inner = sections::find(&sections, "TextureParts").map_or(&[][..], |outer| &outer.sections);
    let (outer, inner) =
        (Tables { file: view, sections: &sections }, Tables { file: view, sections: inner });
    let kind = sections::kind(&sections).unwrap_or(Kind::Texture);
    let (header, records) = outer.read("Cell", records)?.unzip();
    let map = outer.read("Map", map)?;
    let texture = match is_bare {
        true => Some(Texture::parse(view)?),
        false => inner.read("Texture", Texture::parse)?,
    };
    let parts = inner.read("Parts", parts)?.unwrap_or_default();
    let palettes = outer.read("Palette", palettes)?.unwrap_or_default();
    let part_count = texture.as_ref().map(|_| parts.len());
    Ok(File {
        banks: sprite::banks(outer, part_count, palettes.len()),
        sprite: (kind == Kind::Sprite).then(|| Sprite::parse(outer, part_count)).transpose(),
        model: (kind == Kind::Model).then(|| Model::parse(outer)).transpose(),
        face: outer.read("Face", Face::parse),
        kind,
        compression: None,
        header,
        records: records.unwrap_or_default(),
        map,
        texture,
        parts,
        palettes,
        sections,
    })
}

fn records(payload: View<'_>) -> Result<(Header, Vec<Record>)> {
    let header = Header {
        table_offset: (payload.size() + HEADER_SIZE) as u32,
        cell_width: payload.u16(4)? as u16,
        cell_height: payload.u16(6)? as u16,
    };
    let records = payload.records(8, payload.u32(0)?, 12, "the records it counts")?;
    let record = |record| Record { values: words(record).map(u32::from_le_bytes) };
    Ok((header, records.map(record).collect()))
}

fn map(payload: View<'_>) -> Result<Map> {
    let (width, height) = (payload.u16(0)?, payload.u16(2)?);
    let cells = payload.records(4, width * height, 4, "the cells it counts")?.map(|cell| {
        let [value] = words(cell).map(u32::from_le_bytes);
        Cell { record: value as u16, attribute: (value >> 16) as u16 }
    });
    Ok(Map { width: width as u16, height: height as u16, cells: cells.collect() })
}

fn parts(payload: View<'_>) -> Result<Vec<Part>> {
    let parts = payload.records(4, payload.u32(0)?, 32, "the parts it counts")?.map(|part| {
        let [x, y, width, height, uv @ ..] = words::<8>(part).map(f32::from_le_bytes);
        Part { offset: [x, y], size: [width, height], uv }
    });
    Ok(parts.collect())
}

fn palettes(payload: View<'_>) -> Result<Vec<Palette>> {
    Ok(payload.records(4, payload.u32(0)?, 1024, "the palettes it counts")?.map(words).collect())
}
