//! What the man page says of each key that `cellinfo` prints.

use crate::cli::io::json::FILE_KEY;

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
    ("frame_count", "How many frames a sprite has."),
    ("animation_count", "How many animations a sprite or model has."),
    ("object_count, triangle_count", "How many of each a model has. A quad is two triangles."),
    ("face", "A model's Face picture: width, height, expression_width and bytes_per_pixel."),
    (
        "records",
        "With --full, a list of: value_a, value_b and value_c as stored; their halves a_low, \
         a_high, b_low, b_high, c_low and c_high; and the known meanings part, palette, shift, \
         mirror_x and mirror_y.",
    ),
    (
        "parts",
        "With --full, a list of: the floats x_offset, y_offset, width, height, u0, v0, u1 and v1; \
         and rect, the x, y, width and height in the texture's pixels, or null. Where a \
         sprite colours its parts, also palette and shift.",
    ),
    ("palettes", "With --full, a list of palettes, each 256 lists of red, green, blue and alpha."),
    ("cells", "With --full, a list of each cell's record and attribute, row by row."),
    (
        "steps",
        "With --full, a sprite's Sequence, as a list of: frame, duration in ticks, animation, and \
         the two unknown fields.",
    ),
    (
        "frames",
        "With --full, a sprite's SpriteGp: each frame's list of pieces, the hindmost first.",
    ),
    (
        "pieces",
        "With --full, a sprite's Sprite section, as a list of: part; x and y, which put the part's \
         corner at -x, -y; scale_x and scale_y; blend; and the two unknown fields.",
    ),
];
