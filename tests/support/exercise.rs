//! Feeds arbitrary bytes to a reader, and checks what must hold of any result. None may panic.

use gamelz::size_table::SizeTable;
use gamelz::{archive, cell, scan};

use super::cell::read_png;

/// Larger pictures would only make a run slow.
const MAX_PIXELS: u64 = 1 << 20;

/// `choices` picks the render options.
pub fn cell_file(bytes: &[u8], choices: u8) {
    let Ok(file) = cell::parse(bytes) else { return };
    let area = |texture: &cell::Texture| u64::from(texture.width) * u64::from(texture.height);
    if file.texture.as_ref().is_some_and(|texture| area(texture) > MAX_PIXELS) {
        return;
    }
    let is_set = |bit: u8| choices >> bit & 1 == 1;
    let mut options = cell::RenderOptions::default();
    (options.atlas, options.grid, options.attributes) = (is_set(0), is_set(1), is_set(2));
    options.scale = if is_set(3) { 3 } else { 1 };
    options.palette = is_set(4).then_some(1);
    options.region = is_set(5).then_some(cell::Rect { x: 1, y: 1, width: 2, height: 1 });
    let Ok(picture) = cell::Picture::new(&file, &options) else { return };
    if u64::from(picture.width()) * u64::from(picture.height()) <= MAX_PIXELS {
        let mut png = Vec::new();
        picture.write_png(&mut png).unwrap();
        assert_eq!(read_png(&png).0, [picture.width(), picture.height()]);
    }
}

pub fn archive(bytes: &[u8]) {
    for member in archive::parse(bytes).map(|archive| archive.members).unwrap_or_default() {
        assert!(bytes[member.offset as usize..].starts_with(member.data));
        assert!(!member.name.starts_with('/') && !member.name.split('/').any(|part| part == "."));
    }
}

/// Rebuilds `original`, however damaged, with the edits that `choices` picks: the result reads
/// back right, or is refused.
pub fn writer(original: &[u8], choices: u8) {
    let Ok(listed) = archive::parse(original) else { return };
    if matches!(listed.format, archive::Format::Nds | archive::Format::Gcm) {
        return super::image::rebuild(original, choices.into());
    }
    let mut contents = archive::Contents::from(&listed);
    if contents.files.iter().map(|file| file.1.len()).sum::<usize>() > 1 << 20 {
        return;
    }
    let is_set = |bit: u8| choices >> bit & 1 == 1;
    if let Some(file) = contents.files.get_mut(usize::from(choices >> 6)).filter(|_| is_set(0)) {
        file.1 = &[7; 37][..usize::from(choices >> 3 & 7) * 5];
    }
    if is_set(1) {
        let directory = listed.directories.last().map_or(String::new(), |last| format!("{last}/"));
        contents.files.insert(0, (directory + "new.bin", b"new"));
    }
    if is_set(2) {
        contents.files.pop();
    }
    let Ok(built) = archive::rebuild(original, &contents) else { return };
    let mut found: Vec<_> =
        archive::parse(&built.bytes).unwrap().members.iter().map(|member| member.data).collect();
    let mut expected: Vec<_> = contents.files.iter().map(|file| file.1).collect();
    found.sort();
    expected.sort();
    assert!(found == expected);
}

/// Streams come in order, apart, and decode from their offsets to what was reported.
pub fn scanner(bytes: &[u8]) {
    assert!(!scan::identify(bytes).kind.is_empty());
    let mut end = 0;
    let mut options = scan::ScanOptions::default();
    (options.guess, options.zstd) = (true, true);
    for found in scan::streams_with(bytes, &options) {
        assert!(found.offset >= end);
        end = found.offset + found.size;
        assert!(end <= bytes.len() as u64);
        let format =
            gamelz::format::every().iter().find(|format| format.name() == found.header.format());
        let decoded = format.unwrap().decode(&bytes[found.offset as usize..end as usize]);
        assert_eq!(decoded.map(|decoded| crc32fast::hash(&decoded)), Ok(found.crc32));
    }
}

/// A table comes back byte for byte, and reads the same after an entry is raised or added.
pub fn size_table(bytes: &[u8]) {
    let Ok(mut table) = SizeTable::parse(bytes) else { return };
    assert!(table.to_bytes().unwrap() == bytes);
    for key in ["a", "named", "new"] {
        let old = table.get(key);
        table.raise(key, 1000);
        let reread = SizeTable::parse(&table.to_bytes().unwrap()).unwrap();
        assert_eq!(reread.get(key), old.max(Some(1000)));
    }
}

/// A frame that decodes as a stream gives the same at once, however its input is cut.
#[cfg(feature = "zstd")]
pub fn zstd_frame(bytes: &[u8]) {
    use std::io::{BufReader, Read};

    use gamelz::zstd::{DecodeOptions, Decoder, Dictionary, decode_with};

    let mut options = DecodeOptions::default();
    options.max_size = Some(300_000);
    options.dictionaries = vec![Dictionary::new(&super::switch::dictionary(1, &[7; 99])).unwrap()];
    let [whole, cut] = [bytes.len().max(1), 1 + bytes.len() % 7].map(|piece| {
        let reader = BufReader::with_capacity(piece, bytes);
        let mut decoded = Vec::new();
        Decoder::with_options(reader, &options).ok()?.read_to_end(&mut decoded).ok()?;
        Some(decoded)
    });
    assert!(whole == cut);
    // In one call libzstd has all of the output, so it may take a match from beyond the window.
    let at_once = decode_with(bytes, &options).ok();
    assert!(whole.is_none() || whole == at_once);
}
