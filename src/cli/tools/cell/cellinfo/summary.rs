//! The JSON that `cellinfo` prints. These keys are a released interface, so they are spelled out
//! here rather than derived from the library's types.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::cell::{Cell, File, Palette, Part, Record, Section, Texture};
use crate::cli::io::json::{FILE_KEY, hex};

pub const KEYS: &[(&str, &str)] = &[
    FILE_KEY,
    ("kind", "map, sprite, model or texture."),
    (
        "compression",
        "null for a plain file. Otherwise variant, size, decoded_size, and the Cell variant's \
         token_count and data_offset.",
    ),
    ("sections", "A list of name, offset, size (with the 24 bytes of header) and nested sections."),
    (
        "header",
        "The Cell section: table_offset (its size field), record_count, and cell_width and \
         cell_height in pixels.",
    ),
    ("map", "width and height, in cells."),
    (
        "texture",
        "storage (png or indexed_lz77), width, height, the header's flags and kind, and the \
         offset, size and crc32 (8 hex digits) of the stored data.",
    ),
    ("part_count, palette_count", "How many parts and palettes there are."),
    (
        "records",
        "With --full, a list of: value_a, value_b and value_c as stored; their halves a_low, \
         a_high, b_low, b_high, c_low and c_high; and the known meanings part, palette, mirror_x \
         and mirror_y.",
    ),
    (
        "parts",
        "With --full, a list of: the floats x_offset, y_offset, width, height, u0, v0, u1 and v1; \
         and rect, the x, y, width and height in the texture's pixels, or null.",
    ),
    ("palettes", "With --full, a list of palettes, each 256 lists of red, green, blue and alpha."),
    ("cells", "With --full, a list of each cell's record and attribute, row by row."),
];

pub struct Summary<'a> {
    pub name: &'a str,
    pub file: &'a File,
    pub full: bool,
}

/// A list that is made as it is written: a map may have millions of cells.
struct Each<'a, T, F>(&'a [T], F);

impl<T, F: Fn(&T) -> Value> Serialize for Each<'_, T, F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(&self.1))
    }
}

impl Serialize for Summary<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let file = self.file;
        let mut object = serializer.serialize_map(None)?;
        for (key, value) in overview(self.name, file) {
            object.serialize_entry(key, &value)?;
        }
        if self.full {
            let texture = file.texture.as_ref();
            object.serialize_entry("records", &Each(&file.records, record))?;
            object.serialize_entry("parts", &Each(&file.parts, |each: &_| part(each, texture)))?;
            object.serialize_entry(
                "palettes",
                &Each(&file.palettes, |each: &Palette| json!(each[..])),
            )?;
            if let Some(map) = &file.map {
                object.serialize_entry("cells", &Each(&map.cells, cell))?;
            }
        }
        object.end()
    }
}

/// The keys that are printed without `--full`.
fn overview(name: &str, file: &File) -> impl Iterator<Item = (&'static str, Value)> {
    let compression = file.compression.map(|stream| {
        json!({
            "variant": stream.header.variant.name(),
            "size": stream.size,
            "decoded_size": stream.decoded_size,
            "token_count": stream.header.token_count,
            "data_offset": stream.header.data_offset,
        })
    });
    let header = file.header.map(|header| {
        json!({
            "table_offset": header.table_offset,
            "record_count": file.records.len(),
            "cell_width": header.cell_width,
            "cell_height": header.cell_height,
        })
    });
    let count = |count: usize| (count > 0 || file.texture.is_some()).then(|| json!(count));
    [
        ("file", Some(json!(name))),
        ("kind", Some(json!(file.kind.name()))),
        ("compression", Some(json!(compression))),
        ("sections", Some(sections(&file.sections))),
        ("header", header),
        ("map", file.map.as_ref().map(|map| json!({"width": map.width, "height": map.height}))),
        ("texture", file.texture.as_ref().map(texture)),
        ("part_count", count(file.parts.len())),
        ("palette_count", count(file.palettes.len())),
    ]
    .into_iter()
    .filter_map(|(key, value)| Some((key, value?)))
}

fn sections(list: &[Section]) -> Value {
    let section = |section: &Section| {
        let Section { name, offset, size, sections: inner } = section;
        json!({"name": name, "offset": offset, "size": size, "sections": sections(inner)})
    };
    list.iter().map(section).collect()
}

fn texture(texture: &Texture) -> Value {
    json!({
        "storage": texture.storage.name(),
        "width": texture.width,
        "height": texture.height,
        "flags": texture.flags,
        "kind": texture.kind,
        "offset": texture.offset,
        "size": texture.data.len(),
        "crc32": hex(crc32fast::hash(&texture.data)),
    })
}

fn cell(cell: &Cell) -> Value {
    json!({"record": cell.record, "attribute": cell.attribute})
}

fn record(record: &Record) -> Value {
    let [a, b, c] = record.values;
    json!({
        "value_a": a, "value_b": b, "value_c": c,
        "a_low": a & 0xFFFF, "a_high": a >> 16,
        "b_low": b & 0xFFFF, "b_high": b >> 16,
        "c_low": c & 0xFFFF, "c_high": c >> 16,
        "part": record.part(), "palette": record.palette(),
        "mirror_x": record.mirror_x(), "mirror_y": record.mirror_y(),
    })
}

fn part(part: &Part, texture: Option<&Texture>) -> Value {
    let Part { offset: [x, y], size: [width, height], uv: [u0, v0, u1, v1] } = *part;
    let rect = texture.and_then(|texture| part.rect(texture));
    json!({
        "x_offset": x, "y_offset": y, "width": width, "height": height,
        "u0": u0, "v0": v0, "u1": u1, "v1": v1,
        "rect": rect.map(|r| json!({"x": r.x, "y": r.y, "width": r.width, "height": r.height})),
    })
}
