//! Builds an archive of each format from paths and data. A path that ends in `/` is a directory.

use gamelz::{Level, lxp};

pub type Entry<'a> = (&'a [u8], &'a [u8]);
pub type Builder = fn(&[Entry<'_>]) -> Vec<u8>;

pub const BUILDERS: [(&str, Builder); 8] = [
    ("u8", u8_archive),
    ("sarc", |entries| sarc(entries, true)),
    ("sarc", |entries| sarc(entries, false)),
    ("rarc", rarc),
    ("xpck", xpck),
    ("arc0", arc0),
    ("lgp", lgp),
    ("narc", narc),
];

/// Appends numbers, each with its size in bytes.
fn put(out: &mut Vec<u8>, big_endian: bool, fields: &[(usize, usize)]) {
    for &(value, size) in fields {
        let bytes = (value as u64).to_le_bytes().into_iter().take(size);
        if big_endian { out.extend(bytes.rev()) } else { out.extend(bytes) }
    }
}

fn packed(big_endian: bool, fields: &[(usize, usize)]) -> Vec<u8> {
    let mut out = Vec::new();
    put(&mut out, big_endian, fields);
    out
}

/// Appends `bytes` and `nuls` zeros, pads to a word, and returns where they start.
fn add(area: &mut Vec<u8>, bytes: &[u8], nuls: usize) -> usize {
    let start = area.len();
    area.extend(bytes);
    area.resize((area.len() + nuls).next_multiple_of(4), 0);
    start
}

/// A path's directory, with its slash, and its last component.
fn split(path: &[u8]) -> (&[u8], &[u8]) {
    path.split_at(path.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1))
}

fn files<'a>(entries: &[Entry<'a>]) -> Vec<Entry<'a>> {
    entries.iter().copied().filter(|(path, _)| !path.ends_with(b"/")).collect()
}

/// Every directory, with its slash, in depth-first order. The root is first, and empty.
fn directories<'a>(entries: &[Entry<'a>]) -> Vec<&'a [u8]> {
    let mut all = vec![&b""[..]];
    for (path, _) in entries {
        all.extend((1..=path.len()).map(|end| &path[..end]).filter(|part| part.ends_with(b"/")));
    }
    all.sort();
    all.dedup();
    all
}

/// The parent and the name of a directory.
fn split_directory(directory: &[u8]) -> (&[u8], &[u8]) {
    split(directory.strip_suffix(b"/").unwrap_or_default())
}

fn files_in<'a>(entries: &[Entry<'a>], directory: &[u8]) -> Vec<Entry<'a>> {
    let inside = files(entries).into_iter().filter(|(path, _)| split(path).0 == directory);
    inside.map(|(path, data)| (split(path).1, data)).collect()
}

pub fn u8_archive(entries: &[Entry<'_>]) -> Vec<u8> {
    let (all, mut names, mut data) = (directories(entries), vec![], vec![]);
    let mut nodes = Vec::new();
    for directory in &all {
        let inside = all.iter().filter(|other| other.starts_with(directory));
        let count: usize = inside.map(|other| 1 + files_in(entries, other).len()).sum();
        nodes.push([1, add(&mut names, split_directory(directory).1, 1), 0, nodes.len() + count]);
        for (name, bytes) in files_in(entries, directory) {
            nodes.push([0, add(&mut names, name, 1), add(&mut data, bytes, 0), bytes.len()]);
        }
    }
    let tables = 12 * nodes.len() + names.len();
    let mut out =
        packed(true, &[(0x55AA_382D, 4), (32, 4), (tables, 4), (32 + tables, 4), (0, 8), (0, 8)]);
    for [kind, name, at, size] in nodes {
        let at = if kind == 0 { 32 + tables + at } else { 0 };
        put(&mut out, true, &[(kind, 1), (name, 3), (at, 4), (size, 4)]);
    }
    [out, names, data].concat()
}

/// An empty path makes a nameless member, with the hash 0xC0FFEE.
pub fn sarc(entries: &[Entry<'_>], big: bool) -> Vec<u8> {
    let (files, mut table, mut names, mut data) = (files(entries), vec![], vec![], vec![]);
    for (path, bytes) in &files {
        let word = if path.is_empty() { 0 } else { 1 << 24 | (add(&mut names, path, 1) / 4) };
        let start = add(&mut data, bytes, 0);
        put(&mut table, big, &[(0xC0_FFEE, 4), (word, 4), (start, 4), (start + bytes.len(), 4)]);
    }
    let start = 0x28 + table.len() + names.len();
    let header = packed(
        big,
        &[(0x14, 2), (0xFEFF, 2), (start + data.len(), 4), (start, 4), (0x100, 2), (0, 2)],
    );
    let (sfat, sfnt) =
        (packed(big, &[(12, 2), (files.len(), 2), (0x65, 4)]), packed(big, &[(8, 2), (0, 2)]));
    [&b"SARC"[..], &header, b"SFAT", &sfat, &table, b"SFNT", &sfnt, &names, &data].concat()
}

/// The root is called `.`, so that paths come out as they went in.
pub fn rarc(entries: &[Entry<'_>]) -> Vec<u8> {
    let all = directories(entries);
    let (mut heads, mut table, mut names, mut data) =
        (vec![], vec![], b".\0..\0\0\0\0".to_vec(), vec![]);
    for (index, directory) in all.iter().enumerate() {
        let mut rows = Vec::new();
        for (name, bytes) in files_in(entries, directory) {
            rows.push([0x11, add(&mut names, name, 1), add(&mut data, bytes, 0), bytes.len()]);
        }
        for (inner, path) in all.iter().enumerate().skip(1) {
            if split_directory(path).0 == *directory {
                rows.push([2, add(&mut names, split_directory(path).1, 1), inner, 16]);
            }
        }
        rows.extend([[2, 0, index, 16], [2, 2, 0xFFFF_FFFF, 16]]);
        put(&mut heads, true, &[(0, 8), (0, 2), (rows.len(), 2), (table.len() / 20, 4)]);
        for [flags, name, target, size] in rows {
            put(&mut table, true, &[(0, 4), (flags, 1), (name, 3), (target, 4), (size, 4), (0, 4)]);
        }
    }
    let (table_at, names_at) = (32 + heads.len(), 32 + heads.len() + table.len());
    let data_at = names_at + names.len();
    let header =
        [0x5241_5243, 32 + data_at + data.len(), 32, data_at, data.len(), data.len(), 0, 0];
    let info = [all.len(), 32, table.len() / 20, table_at, names.len(), names_at, 0, 0];
    let [header, info] = [header, info].map(|words| packed(true, &words.map(|word| (word, 4))));
    [header, info, heads, table, names, data].concat()
}

fn crc32(name: &[u8]) -> (usize, usize) {
    (crc32fast::hash(name) as usize, 4)
}

fn container(table: &[u8]) -> Vec<u8> {
    let mut padded = Vec::new();
    add(&mut padded, &lxp::encode(table, Level::Original).unwrap(), 0);
    padded
}

pub fn xpck(entries: &[Entry<'_>]) -> Vec<u8> {
    let (files, mut table, mut names, mut data) = (files(entries), vec![], vec![], vec![]);
    for (path, bytes) in &files {
        let (name, at, size) =
            (add(&mut names, path, 1), add(&mut data, bytes, 1) / 4, bytes.len());
        put(
            &mut table,
            false,
            &[crc32(path), (name, 2), (at, 2), (size, 2), (at >> 16, 1), (size >> 16, 1)],
        );
    }
    let names = container(&names);
    let [table_words, name_words] = [table.len() / 4, names.len() / 4];
    let fields = [
        files.len() | 0x7000,
        5,
        5 + table_words,
        5 + table_words + name_words,
        table_words,
        name_words,
    ];
    let header = packed(false, &fields.map(|field| (field, 2)));
    [b"XPCK".to_vec(), header, packed(false, &[(data.len() / 4, 4)]), table, names, data].concat()
}

pub fn arc0(entries: &[Entry<'_>]) -> Vec<u8> {
    let (all, mut heads, mut table, mut names, mut data) =
        (directories(entries), vec![], vec![], vec![], vec![]);
    for directory in &all {
        let (own_name, files) = (add(&mut names, directory, 1), files_in(entries, directory));
        let base = names.len();
        put(
            &mut heads,
            false,
            &[
                crc32(directory),
                (0, 4),
                (table.len() / 16, 2),
                (files.len(), 2),
                (base, 4),
                (own_name, 4),
            ],
        );
        for (name, bytes) in files {
            let (name_at, at) = (add(&mut names, name, 1) - base, add(&mut data, bytes, 0));
            put(&mut table, false, &[crc32(name), (name_at, 4), (at, 4), (bytes.len(), 4)]);
        }
    }
    let count = table.len() / 16;
    let areas = [
        container(&heads),
        container(&vec![0; 4 * all.len()]),
        container(&table),
        container(&names),
        data,
    ];
    let (mut header, mut at) = (b"ARC0".to_vec(), 0x48);
    for area in &areas {
        put(&mut header, false, &[(at, 4)]);
        at += area.len();
    }
    put(&mut header, false, &[(all.len(), 2), (all.len(), 2), (count, 4)]);
    header.resize(0x48, 0);
    [header, areas.concat()].concat()
}

/// Every member that has a directory goes into one conflict group.
pub fn lgp(entries: &[Entry<'_>]) -> Vec<u8> {
    let padded = |name: &[u8], size: usize| [name, &vec![0; size - name.len()]].concat();
    let (files, mut records) = (files(entries), Vec::new());
    for (index, (path, _)) in files.iter().enumerate() {
        if let Some(directory) = split(path).0.strip_suffix(b"/") {
            records.extend([padded(directory, 128), packed(false, &[(index, 2)])].concat());
        }
    }
    let conflicts = [packed(false, &[(1, 2), (records.len() / 130, 2)]), records].concat();
    let start = 16 + 27 * files.len() + 3600 + conflicts.len();
    let (mut table, mut data) = (packed(false, &[(files.len(), 4)]), Vec::new());
    for (path, bytes) in files {
        let (directory, name) = split(path);
        table.extend(padded(name, 20));
        put(
            &mut table,
            false,
            &[(start + data.len(), 4), (14, 1), (usize::from(!directory.is_empty()), 2)],
        );
        data.extend([&padded(name, 20), &packed(false, &[(bytes.len(), 4)]), bytes].concat());
    }
    [&b"\0\0SQUARESOFT"[..], &table, &[0; 3600], &conflicts, &data, b"FINAL FANTASY7"].concat()
}

/// The table of names of a NARC or a DS ROM, and the files' data in the order of their ids.
pub fn nitro_names<'a>(entries: &[Entry<'a>], first_id: usize) -> (Vec<u8>, Vec<&'a [u8]>) {
    let all = directories(entries);
    let (mut records, mut lists, mut files) = (vec![], vec![], vec![]);
    for directory in &all {
        let parent = all.iter().position(|other| *other == split_directory(directory).0).unwrap();
        let parent = if directory.is_empty() { all.len() } else { 0xF000 + parent };
        let fields = [(8 * all.len() + lists.len(), 4), (first_id + files.len(), 2), (parent, 2)];
        put(&mut records, false, &fields);
        for (name, bytes) in files_in(entries, directory) {
            files.push(bytes);
            lists.extend([&[name.len() as u8], name].concat());
        }
        for (number, path) in all.iter().enumerate().skip(1) {
            let (above, name) = split_directory(path);
            if above == *directory {
                lists.extend([&[0x80 | name.len() as u8], name].concat());
                put(&mut lists, false, &[(0xF000 + number, 2)]);
            }
        }
        lists.push(0);
    }
    ([records, lists].concat(), files)
}

/// Pads with zeros, as some tools do.
pub fn narc(entries: &[Entry<'_>]) -> Vec<u8> {
    let (mut records, files) = nitro_names(entries, 0);
    add(&mut records, &[], 0);
    let (mut table, mut data) = (vec![], vec![]);
    for bytes in files {
        let start = add(&mut data, bytes, 0);
        put(&mut table, false, &[(start, 4), (start + bytes.len(), 4)]);
    }
    let table = [packed(false, &[(table.len() / 8, 4)]), table].concat();
    let sections = [(b"BTAF", table), (b"BTNF", records), (b"GMIF", data)];
    let body = sections
        .map(|(magic, payload)| {
            [&magic[..], &packed(false, &[(8 + payload.len(), 4)]), &payload].concat()
        })
        .concat();
    [&b"NARC\xFE\xFF\0\x01"[..], &packed(false, &[(16 + body.len(), 4), (16, 2), (3, 2)]), &body]
        .concat()
}
