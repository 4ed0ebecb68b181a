//! `cellrender` on the largest map, beside filling an RGBA canvas and saving it as it comes.

use std::process::{Command, Stdio};

use gamelz::cell;

use crate::files::Sample;
use crate::measure::{race, row, table};
use crate::process::{peak_memory, tool};
use crate::support::cell::read_png;

fn ours(bytes: &[u8]) -> Vec<u8> {
    let (file, mut png) = (cell::parse(bytes).unwrap(), Vec::new());
    cell::Picture::new(&file, &Default::default()).unwrap().write_png(&mut png).unwrap();
    png
}

/// For a map with an indexed texture and whole tiles.
fn canvas(bytes: &[u8]) -> Vec<u8> {
    let file = cell::parse(bytes).unwrap();
    let (map, texture) = (file.map.as_ref().unwrap(), file.texture.as_ref().unwrap());
    let indices = gamelz::lz77::decode(&texture.data).unwrap();
    let [tile_width, tile_height] = file.parts[0].size.map(|side| side as usize);
    let (columns, width) = (usize::from(map.width), usize::from(map.width) * tile_width);
    let mut canvas = vec![[0; 4]; map.cells.len() * tile_width * tile_height];
    for (index, cell) in map.cells.iter().enumerate() {
        let record = file.records[usize::from(cell.record)];
        let crop = file.parts[usize::from(record.part())].rect(texture).unwrap();
        let palette = file.palettes.get(usize::from(record.palette())).unwrap_or(&file.palettes[0]);
        let corner = index / columns * tile_height * width + index % columns * tile_width;
        for y in 0..tile_height {
            let v = crop.y as usize + if record.mirror_y() { tile_height - 1 - y } else { y };
            for x in 0..tile_width {
                let u = crop.x as usize + if record.mirror_x() { tile_width - 1 - x } else { x };
                let index = indices[v * usize::from(texture.width) + u];
                canvas[corner + y * width + x] = palette[usize::from(index)];
            }
        }
    }
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, width as u32, (canvas.len() / width) as u32);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().unwrap().write_image_data(canvas.as_flattened()).unwrap();
    png
}

pub fn report(samples: &[Sample]) {
    let cells = |sample: &&Sample| {
        let file = cell::parse(&sample.packed).ok()?;
        file.texture.filter(|texture| texture.storage == cell::Storage::IndexedLz77)?;
        Some(file.map?.cells.len())
    };
    let Some(map) = samples.iter().filter(|s| cells(s).is_some()).max_by_key(cells) else { return };
    let pictures = [ours(&map.packed), canvas(&map.packed)];
    assert!(read_png(&pictures[0]) == read_png(&pictures[1]), "the two pictures differ");
    let [our_time, their_time] = race(1, [&|_| ours(&map.packed), &|_| canvas(&map.packed)]);
    let mut command = Command::new(tool("cellrender"));
    let memory = peak_memory(command.arg(&map.path).stdout(Stdio::null()));
    table(&["Render", "ms", "Canvas ms", "Time to canvas", "Bytes", "Canvas bytes", "Peak MiB"]);
    row(&[
        &map.path.file_name().unwrap().to_string_lossy(),
        &format!("{:.0}", our_time * 1e3),
        &format!("{:.0}", their_time * 1e3),
        &format!("{:.2}", our_time / their_time),
        &pictures[0].len().to_string(),
        &pictures[1].len().to_string(),
        &memory,
    ]);
}
