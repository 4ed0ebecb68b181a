use crate::scratch::Scratch;
use crate::support::cell::{
    TINY_GIDS, csv_data, read_png, repainted, robot, tiny_map, tiny_sprite, tmx,
};

fn game() -> Scratch {
    Scratch::with(&[
        ("game/maps/a.mpd", &tiny_map().bytes()),
        ("game/b.mdl", &robot().bytes()),
        ("game/c.spranm", &tiny_sprite().bytes()),
    ])
}

#[test]
fn cellexport_names_its_files_after_the_input_or_as_told() {
    let scratch = game();
    scratch.says("cellexport -r game -O out", 0, "1 file had nothing to export");
    let map = ["a.mpd.attributes.png", "a.mpd.tiles.png", "a.mpd.tmj"];
    assert_eq!(
        (scratch.files("out").len(), scratch.files("out/maps")),
        (4, map.map(String::from).to_vec())
    );
    assert_eq!(scratch.output("cellexport", &robot().bytes()), scratch.read("out/b.mdl.glb"));
    scratch.output("cellexport -w game/maps/a.mpd", b"");
    assert_eq!(scratch.files("game/maps")[1..], map);
    scratch.output("cellexport -o x.tmj", &tiny_map().bytes());
    assert_eq!(scratch.read("x.tiles.png"), scratch.read("out/maps/a.mpd.tiles.png"));
}

#[test]
fn cellexport_refuses_what_it_cannot_write_and_keeps_an_edited_map() {
    let scratch = game();
    scratch.says("cellexport game/maps/a.mpd", 1, "use -O DIR").stdout("");
    scratch.says("cellexport game/c.spranm", 1, "this sprite has no grid or meshes");
    scratch.write("out/a.mpd.tmj", b"edited");
    scratch.says("cellexport game/maps/a.mpd -O out", 1, "a.mpd.tmj exists");
    assert_eq!(scratch.files("out"), ["a.mpd.tmj"]);
    scratch.output("cellexport game/maps/a.mpd -O out -f", b"");
    assert_eq!(
        scratch.output("cellpack game/maps/a.mpd --map out/a.mpd.tmj", b""),
        tiny_map().bytes()
    );
}

#[test]
fn cellpack_combines_edits_and_finds_tilesets_from_the_map() {
    let scratch = game();
    let text =
        tmx(&csv_data(&[5; 6])).replace(r#"name="tiles" tilecount"#, r#"source="sets/a.tsx" a"#);
    scratch.write("work/a.tmx", text.as_bytes());
    scratch.write("work/sets/a.tsx", b"<tileset name='tiles'/>");
    let sheet = scratch.output("cellrender game/maps/a.mpd --atlas --palette 1", b"");
    let sheet = repainted(&sheet, |all| all[2] = all[1]);
    scratch
        .output("cellpack game/maps/a.mpd --map work/a.tmx --palette 1 --texture - -O mod", &sheet);
    let (_, pixels) = read_png(&scratch.output("cellrender mod/a.mpd", b""));
    assert_eq!(pixels[..4], [[101, 9, 9, 255], [105, 9, 9, 255]].repeat(2));
    scratch.output("cellpack -w game/b.mdl", b"");
    assert_eq!(scratch.read("game/b.mdl.new"), robot().bytes());
}

#[test]
fn cellpack_names_the_edit_at_fault_and_writes_nothing() {
    let scratch = game();
    scratch.output("cellrender game/b.mdl -o face.png", b"");
    scratch.write("a.tmx", tmx(&csv_data(&TINY_GIDS)).as_bytes());
    let cases = [
        (
            "b.mdl --texture face.png",
            "face.png: the PNG is 72 x 24 pixels, but the texture is 24 x 24",
        ),
        ("b.mdl --face a.tmx", "a.tmx: not a PNG picture"),
        ("b.mdl --face gone.png", "gone.png: "),
        ("b.mdl --map a.tmx", "the file has no map"),
        ("b.mdl --picture face.png", "the file has no map"),
        ("c.spranm --face face.png", "no Face"),
        ("maps/a.mpd --map face.png", "face.png: not Tiled's JSON or XML"),
    ];
    for (line, words) in cases {
        scratch.says(&format!("cellpack -O mod game/{line}"), 1, words);
    }
    assert!(scratch.files("mod").is_empty());
    scratch.says("cellpack game/b.mdl --face face.png -f -o face.png", 1, "is also an input");
    scratch.says("cellpack --face -", 2, "only one file can come from standard input");
}
