//! Feeds arbitrary bytes to a reader, and checks what must hold of any result. None may panic.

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

/// Streams come in order, apart, and decode from their offsets to what was reported.
pub fn scanner(bytes: &[u8]) {
    assert!(!scan::identify(bytes).kind.is_empty());
    let mut end = 0;
    for found in scan::streams(bytes) {
        assert!(found.offset >= end);
        end = found.offset + found.size;
        assert!(end <= bytes.len() as u64);
        let stream = &bytes[found.offset as usize..];
        let decoded = match found.header {
            scan::Header::Lz77(_) => gamelz::lz77::decode(stream),
            scan::Header::Yaz0(_) => gamelz::yaz0::decode(stream),
            scan::Header::Lzss(_) => gamelz::lzss::decode(stream),
            _ => gamelz::lxp::decode(stream),
        };
        assert_eq!(decoded.map(|decoded| crc32fast::hash(&decoded)), Ok(found.crc32));
    }
}
