//! Feeds arbitrary bytes to each reader of sprites, models and edits. None may panic.

use std::sync::LazyLock;

use gamelz::cell::{self, Editor, Picture, RenderOptions};

use super::bytes::texture;
use super::map::{MapFile, tiny_map};
use super::model::robot;
use super::pictures::{draw, interlaced_png, read_png, repainted, write_png};
use super::sprite::{slime, tiny_sprite};
use super::tiled::{TINY_BASE64, TINY_GIDS, base64_data, csv_data, tmx};

/// Larger pictures would only make a run slow.
const MAX_PIXELS: u64 = 1 << 16;

pub type Fuzzer = fn(&[u8]);

pub const FUZZERS: &[(&str, Fuzzer)] =
    &[("cell_file", file), ("cell_png", png), ("cell_tiled", tiled)];

static MAP: LazyLock<Vec<u8>> = LazyLock::new(|| tiny_map().bytes());

fn rgba_map() -> MapFile {
    let pixels = Vec::from_iter((0..8).map(|at| [at, 9, 9, 255]));
    MapFile { texture: texture(0x4000, [4, 2], &write_png([4, 2], &pixels)), ..tiny_map() }
}

/// Sound inputs. Each one's name starts with that of the fuzzer that it is for.
pub fn seeds() -> Vec<(String, Vec<u8>)> {
    let sheet = draw(&tiny_sprite().bytes(), |_| ()).unwrap();
    let (size, pixels) = read_png(&sheet);
    let tmj = cell::export(&cell::parse(&MAP).unwrap(), "tiny").unwrap().data;
    let packed =
        TINY_BASE64.map(|(compression, text)| tmx(&base64_data(compression, text)).into_bytes());
    let groups = [
        vec![
            tiny_sprite().bytes(),
            slime().bytes(),
            robot().bytes(),
            MAP.clone(),
            rgba_map().bytes(),
        ],
        vec![
            interlaced_png(size, &pixels),
            write_png(size, &pixels),
            sheet,
            draw(&MAP, |_| ()).unwrap(),
        ],
        [tmj, tmx(&csv_data(&TINY_GIDS)).into_bytes()].into_iter().chain(packed).collect(),
    ];
    let named = FUZZERS.iter().zip(groups).flat_map(|((name, _), group)| {
        group.into_iter().enumerate().map(move |(index, seed)| (format!("{name}-{index}"), seed))
    });
    named.collect()
}

fn is_small(width: impl Into<u64>, height: impl Into<u64>) -> bool {
    width.into() * height.into() <= MAX_PIXELS
}

/// Any file is drawn and exported, and what comes out goes back in without changing it.
fn file(bytes: &[u8]) {
    let Ok(file) = cell::parse(bytes) else { return };
    let steps = file.sprite().ok().flatten().map_or(0, |sprite| sprite.steps.len());
    if steps > 64 || file.texture.as_ref().is_some_and(|sheet| !is_small(sheet.width, sheet.height))
    {
        return;
    }
    let draw = |set: &dyn Fn(&mut RenderOptions)| {
        let (mut options, mut png) = (RenderOptions::default(), Vec::new());
        set(&mut options);
        let picture = Picture::new(&file, &options).ok();
        let picture = picture.filter(|picture| is_small(picture.width(), picture.height()))?;
        picture.write_png(&mut png).unwrap();
        assert_eq!(read_png(&png).0, [picture.width(), picture.height()]);
        Some(png)
    };
    for number in 0..3 {
        draw(&|options| options.frame = Some(number));
        draw(&|options| (options.animation, options.scale) = (Some(number as u32), 2));
    }
    let mut editor = Editor::new(bytes).unwrap();
    let sheet = draw(&|options| options.atlas = true);
    if let Some(png) = &sheet {
        editor = editor.texture(png).unwrap();
        let turned = repainted(png, |pixels| pixels.rotate_left(1));
        let _ = Editor::new(bytes).and_then(|editor| editor.texture(&turned)?.finish());
    }
    if let Some(png) = draw(&|options| options.face = true) {
        editor = editor.face(&png).unwrap();
    }
    let picture = file.map.as_ref().and_then(|_| draw(&|_| ()));
    if let Some(Ok(cut)) = picture.as_ref().map(|png| Editor::new(bytes)?.picture(png)) {
        assert!(cut.finish().unwrap() == bytes);
    }
    // A tileset has 256 tiles or more, each as large as a cell.
    let has_small_tilesets = file.map.as_ref().is_none_or(|map| {
        let highest = map.cells.iter().fold(0, |highest, cell| cell.attribute.max(highest));
        let size = picture.map_or([u32::MAX; 2], |png| read_png(&png).0);
        is_small(size[0], size[1])
            && size[0] * size[1] <= 64 * map.cells.len() as u32
            && highest < 1024
    });
    match has_small_tilesets.then(|| cell::export(&file, "fuzz")) {
        Some(Ok(map)) if map.extension == "tmj" => {
            editor = editor.map(&map.data, |_| unreachable!()).unwrap()
        }
        Some(Ok(model)) => assert_eq!(model.data[8..12], (model.data.len() as u32).to_le_bytes()),
        _ => {}
    }
    assert!(editor.finish().unwrap() == bytes);
}

/// A PNG that is taken gives a file that can be drawn, and that it no longer changes.
fn png(bytes: &[u8]) {
    static HOSTS: LazyLock<[Vec<u8>; 4]> = LazyLock::new(|| {
        [tiny_sprite().bytes(), MAP.clone(), rgba_map().bytes(), rgba_map().texture]
    });
    let mut bytes = bytes.to_vec();
    mend_checksums(&mut bytes);
    let side = |at: usize| {
        bytes.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |&side| u32::from_be_bytes(side))
    };
    if !is_small(side(16), side(20)) {
        return;
    }
    for (host, is_picture) in HOSTS.iter().flat_map(|host| [(host, false), (host, true)]) {
        let pack = |host: &[u8]| {
            let editor = Editor::new(host)?;
            if is_picture { editor.picture(&bytes) } else { editor.texture(&bytes) }?.finish()
        };
        if let Ok(packed) = pack(host) {
            draw(&packed, |_| ()).unwrap();
            assert!(pack(&packed).unwrap() == packed);
        }
    }
}

/// Without this, nearly every change would end at its chunk's CRC.
fn mend_checksums(png: &mut [u8]) {
    let mut rest = png.get_mut(8..).unwrap_or_default();
    while let Some((length, after)) = rest.split_first_chunk_mut()
        && let Some((body, after)) =
            after.split_at_mut_checked(4 + u32::from_be_bytes(*length) as usize)
        && let Some((checksum, after)) = after.split_first_chunk_mut()
    {
        *checksum = crc32fast::hash(body).to_be_bytes();
        rest = after;
    }
}

/// A Tiled map that is taken gives a file in which every cell has a record.
fn tiled(bytes: &[u8]) {
    let load = |_: &str| Ok(b"<tileset name='tiles'/>".to_vec());
    if let Ok(editor) = Editor::new(&MAP).unwrap().map(bytes, load) {
        let file = cell::parse(&editor.finish().unwrap()).unwrap();
        let cells = &file.map.as_ref().unwrap().cells;
        assert!(cells.iter().all(|cell| usize::from(cell.record) < file.records.len()));
    }
}
