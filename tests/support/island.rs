//! The sample map: an island with a board game's roads, painted here pixel by pixel.

use super::cell::{MapFile, indexed_texture, opaque, part};

const TILE: i32 = 24;

/// `.` sea, `,` shallows, then land: a space, `t` tree, `a` autumn tree, `^` mountain, `f` flowers,
/// and the board: `+` road, `o` square, `H` house, `=` sea lane.
const PLAN: [&str; 18] = [
    "....................................",
    "......,,,,,,,,,,...........,,,,,....",
    "....,,,  tt ^^ ,,,,,......,, aa,,...",
    "...,, tttt ^^^^^   ,,,...,, aaaa ,..",
    "..,, ttt  ^^^^^^^ tt ,,..,  H++o ,..",
    "..,  t H+++o ^^^  ttt ,..,, + f+a,..",
    "..,  f +   +      ftt ,,,,, +  +a,..",
    ".,,    + t o+++o+++H   ,,,  o++o ,..",
    ".,  tt + tt    +   +++o=====+ aa,,..",
    ".,  tt o  t ,, + f +   ,,,, aaa,,...",
    ".,,  t +   ,,, +   + t ,..,,,,,,....",
    "..,  f +   ,,  o+++o tt,,...........",
    "..,,   o+++    +  ttttt ,.....,,,...",
    "...,,  tt H++++o f ttt ,,....,, ,,..",
    "....,,, tt  f     ,,,,,,.....,t^ ,..",
    "......,,,,,,    ,,,..........,,,,,..",
    "...........,,,,,,...................",
    "....................................",
];

/// Sea from deep to foam, sand, grass, leaves from dark to light, wood, rock, snow, road, roof
/// and gold.
const SUMMER: [u32; 22] = [
    0x1F4E8C, 0x27609F, 0x3585BD, 0x5BB5D6, 0xE4F6F5, 0xE8D49A, 0xD4BB7C, 0x74B94F, 0x68AC48,
    0x4F9140, 0x1F5C38, 0x2F7D3F, 0x55A34A, 0x6B4528, 0x6F6A75, 0x9A94A0, 0xFAFAFF, 0xC99B5C,
    0x9A6E3C, 0xC8463C, 0x8F2F2F, 0xFFD75E,
];
const AUTUMN_LEAVES: [u32; 3] = [0x96381F, 0xD06A24, 0xF2A93B];

fn plan(column: i32, row: i32) -> u8 {
    let line = PLAN.get(row as usize).map_or(&[][..], |line| line.as_bytes());
    line.get(column as usize).copied().unwrap_or(b'.')
}

/// From 0, deep sea, to 16, inland: the sum over the four cells around a corner.
fn corner_height(column: i32, row: i32) -> i32 {
    let height = |(dx, dy)| match plan(column - dx, row - dy) {
        b'.' => 0,
        b',' | b'=' => 1,
        _ => 4,
    };
    [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().map(height).sum()
}

fn ground(column: i32, row: i32, x: i32, y: i32) -> u8 {
    let along = |row| corner_height(column, row) * (TILE - x) + corner_height(column + 1, row) * x;
    let speck = (x * 7 + y * 13 + x * y * 5) % 11;
    let height = (along(row) * (TILE - y) + along(row + 1) * y) * 10 / (TILE * TILE) + speck / 3;
    match height {
        ..14 => u8::from(y % 12 == 3 && (x + y / 12 * 12) % 24 < 6),
        14..36 => 1,
        36..56 => 2,
        56..70 => 3,
        70..76 => 4,
        76..82 => 6,
        82..100 => 5,
        100..106 => 9,
        _ => 7 + u8::from(speck == 0),
    }
}

/// What stands on the ground, in coordinates from the cell's middle.
fn feature(column: i32, row: i32, x: i32, y: i32) -> Option<u8> {
    let disc = |cx: i32, cy: i32, radius: i32| (x - cx).pow(2) + (y - cy).pow(2) < radius * radius;
    let leads = |dx: i32, dy: i32| b"+oH=".contains(&plan(column + dx, row + dy));
    let road = |half: i32| {
        let across = y.abs() <= half && (x.abs() <= half || leads(x.signum(), 0));
        across || (x.abs() <= half && leads(0, y.signum()))
    };
    let layers: &[(bool, u8)] = match plan(column, row) {
        b't' | b'a' => &[
            (disc(-3, -6, 4), 12),
            (disc(-1, -4, 7), 11),
            (disc(0, -2, 9), 10),
            (x.abs() < 2 && (0..10).contains(&y), 13),
            (disc(2, 0, 9) || (disc(1, 9, 6) && (8..11).contains(&y)), 9),
        ],
        b'^' if 2 * x.abs() <= y + 11 && y < 11 => {
            &[(y + (x & 3) < -2, 16), (x + y / 4 < 0, 15), (true, 14)]
        }
        b'f' => &[
            (disc(-5, -4, 2) || disc(6, 5, 2), 16),
            (disc(4, -6, 2) || disc(-4, 6, 2), 21),
            (disc(0, 0, 2), 19),
        ],
        b'H' => &[
            (x.abs() < 2 && (2..9).contains(&y), 13),
            (x.abs() <= y + 11 && y < 0 && x <= 0, 19),
            (x.abs() <= y + 11 && y < 0, 20),
            (x.abs() == 5 && (2..5).contains(&y), 2),
            (x.abs() < 8 && (0..9).contains(&y), 16),
            (road(2), 17),
            (road(3), 18),
        ],
        b'o' => &[
            (disc(-2, -2, 2), 16),
            (disc(0, 0, 6), 21),
            (disc(0, 0, 8), 18),
            (road(2), 17),
            (road(3), 18),
        ],
        b'+' => &[(road(2), 17), (road(3), 18)],
        b'=' => &[(disc(-6, 0, 2) || disc(6, 0, 2), 16)],
        _ => &[],
    };
    layers.iter().find(|(covers, _)| *covers).map(|&(_, colour)| colour)
}

/// The index of `item` in `list`, to which it is added if it is new.
fn intern<T: PartialEq>(list: &mut Vec<T>, item: T) -> u32 {
    list.iter().position(|other| *other == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    }) as u32
}

pub fn island() -> MapFile {
    let (mut tiles, mut map) =
        (Vec::new(), MapFile { width: PLAN[0].len() as u32, ..Default::default() });
    for (row, column) in (0..PLAN.len() as i32)
        .flat_map(|row| (0..PLAN[0].len() as i32).map(move |column| (row, column)))
    {
        let pixel = |x, y| {
            feature(column, row, x - TILE / 2, y - TILE / 2).unwrap_or(ground(column, row, x, y))
        };
        let pixels: Vec<_> =
            (0..TILE * TILE).map(|index| pixel(index % TILE, index / TILE)).collect();
        let kind = plan(column, row);
        let mirror = u32::from(kind == b'f' && row % 2 == 1);
        let record = [intern(&mut tiles, pixels), u32::from(kind == b'a'), mirror];
        let attribute =
            [(b'+', 1), (b'=', 6), (b'o', 10), (b'H', 52)].iter().find(|pair| pair.0 == kind);
        map.cells.push([intern(&mut map.records, record), attribute.map_or(0, |pair| pair.1)]);
    }
    let (side, count) = (TILE as u32, tiles.len() as u32);
    let size = [side, side * count];
    map.texture = indexed_texture(size, &tiles.concat());
    map.parts = (0..count).map(|index| part([0, index * side, side, side], size)).collect();
    let mut autumn = SUMMER;
    autumn[10..13].copy_from_slice(&AUTUMN_LEAVES);
    map.palettes = [SUMMER, autumn].map(|palette| palette.map(opaque).to_vec()).to_vec();
    map
}
