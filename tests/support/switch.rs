//! The dictionaries and size tables of Wii U and Switch games.

/// A zstd dictionary of `content`, with the smallest tables that are valid.
pub fn dictionary(id: u32, content: &[u8]) -> Vec<u8> {
    let two_literals = [0x80, 0x10];
    // For offsets, match lengths and literal lengths.
    let one_symbol_each = [0xF0, 0x03].repeat(3);
    let recent_offsets = [1u32, 4, 8].map(u32::to_le_bytes).concat();
    let head = [*b"\x37\xA4\x30\xEC", id.to_le_bytes()].concat();
    [&head[..], &two_literals, &one_symbol_each, &recent_offsets, content].concat()
}

/// A zstd frame that stores `content`, under 128 KiB, and does not declare its size.
pub fn sizeless_frame(content: &[u8]) -> Vec<u8> {
    let last_raw_block = ((content.len() as u32) << 3 | 1).to_le_bytes();
    [b"\x28\xB5\x2F\xFD\x00\x58", &last_raw_block[..3], content].concat()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TableKind {
    BigRstb,
    Rstb,
    Rstc,
    Restbl,
}

pub const TABLE_KINDS: [TableKind; 4] =
    [TableKind::BigRstb, TableKind::Rstb, TableKind::Rstc, TableKind::Restbl];

/// A table with these entries by hash, and these by name. RSTC's third word is always 7.
pub fn size_table(kind: TableKind, hashed: &[(&str, u32)], named: &[(&str, u32)]) -> Vec<u8> {
    let word = |number: u32| match kind {
        TableKind::BigRstb => number.to_be_bytes(),
        _ => number.to_le_bytes(),
    };
    let (mut table, name_size) = match kind {
        TableKind::BigRstb | TableKind::Rstb => (b"RSTB".to_vec(), 128),
        TableKind::Rstc => (b"RSTC".to_vec(), 128),
        TableKind::Restbl => ([&b"RESTBL"[..], &word(1), &word(160)].concat(), 160),
    };
    table.extend([hashed, named].map(|rows| word(rows.len() as u32)).as_flattened());

    let hash = |key: &str| crc32fast::hash(key.as_bytes());
    let mut hashed = hashed.to_vec();
    hashed.sort_by_key(|(key, _)| hash(key));
    let padded = |key: &str| format!("{key:\0<name_size$}").into_bytes();
    let hashed = hashed.iter().map(|&(key, value)| (word(hash(key)).to_vec(), value));
    for (key, value) in hashed.chain(named.iter().map(|&(key, value)| (padded(key), value))) {
        table.extend(key);
        table.extend(word(value));
        if kind == TableKind::Rstc {
            table.extend(word(7));
        }
    }
    table
}
