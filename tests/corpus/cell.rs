//! DOKAPON!'s files: drawn, exported and put back.

use serde_json::Value;

use crate::scratch::Scratch;
use crate::support::cell::{flatten_clear, read_glb, read_png, repainted};
use crate::{folder, for_each_row, read};

pub const TESTS: &[(&str, fn())] = &[
    ("sheets_frames_and_faces_match", pictures),
    ("every_model_has_its_triangles_and_size", models),
    ("export_then_import_is_the_identity", identity),
    ("an_edit_and_its_undoing_rebuild_the_file", rebuilt),
];

fn pictures() {
    for_each_row("pictures.tsv", |row, scratch| {
        let options = if row["options"] == "-" { "" } else { &row["options"] };
        let ours = scratch.output(&format!("cellrender input {options}"), b"");
        let [ours, theirs] =
            [ours, read(&row["picture"])].map(|png| read_png(&repainted(&png, flatten_clear)));
        assert_eq!(ours.0, theirs.0, "{}", row["picture"]);
        let mut pairs = ours.1.as_flattened().iter().zip(theirs.1.as_flattened());
        assert!(pairs.all(|(a, b)| a.abs_diff(*b) <= 2), "{}", row["picture"]);
    });
}

fn models() {
    for_each_row("models.tsv", |row, scratch| {
        let glb = scratch.output("cellexport -q input", b"");
        let gltf: Value = serde_json::from_slice(read_glb(&glb).0).unwrap();
        let accessor = |index: &Value| &gltf["accessors"][index.as_u64().unwrap() as usize];
        let meshes = gltf["meshes"].as_array().unwrap().iter();
        let surfaces = meshes.flat_map(|mesh| mesh["primitives"].as_array().unwrap());
        let corners =
            surfaces.clone().map(|one| accessor(&one["indices"])["count"].as_u64().unwrap());
        let counted = &scratch.json("cellinfo input")[0]["triangle_count"];
        assert_eq!(
            [(corners.sum::<u64>() / 3).to_string(), counted.to_string()],
            [&*row["triangles"]; 2]
        );
        for (axis, side) in ["width", "height", "depth"].into_iter().enumerate() {
            let boxes = surfaces.clone().map(|one| accessor(&one["attributes"]["POSITION"]));
            let edges =
                boxes.flat_map(|one| ["min", "max"].map(|key| one[key][axis].as_f64().unwrap()));
            let size = edges.clone().fold(f64::MIN, f64::max) - edges.fold(f64::MAX, f64::min);
            assert!(
                (size - row[side].parse::<f64>().unwrap()).abs() < 0.01,
                "{} {side}",
                row["file"]
            );
        }
    });
}

/// Runs `check` on each file as `input`, with each option that takes a picture of it, and that
/// picture.
fn for_each_picture(check: impl Fn(&Scratch, &str, Vec<u8>)) {
    for entry in folder().unwrap().join("sting").read_dir().unwrap() {
        let scratch =
            Scratch::with(&[("input", &read(entry.unwrap().path().canonicalize().unwrap()))]);
        let info = &scratch.json("cellinfo input")[0];
        let kinds = [
            ("texture", "--atlas", "--texture"),
            ("face", "--face", "--face"),
            ("map", "", "--picture"),
        ];
        for (_, draw, option) in kinds.into_iter().filter(|(key, ..)| info.get(key).is_some()) {
            check(&scratch, option, scratch.output(&format!("cellrender input {draw}"), b""));
        }
        assert!(scratch.output("cellpack input", b"") == scratch.read("input"));
    }
}

fn identity() {
    for_each_picture(|scratch, option, png| {
        let mut edits = vec![(option, repainted(&png, flatten_clear)), (option, png)];
        if option == "--picture" {
            scratch.output("cellexport input -O out", b"");
            edits.push(("--map", scratch.read("out/input.tmj")));
        }
        for (option, edit) in edits {
            let packed = scratch.output(&format!("cellpack input {option} -"), &edit);
            assert!(
                packed == scratch.read("input"),
                "{option} on {}",
                scratch.json("cellinfo input")[0]
            );
        }
    });
}

/// The identity alone never has sizes, padding or streams computed afresh.
fn rebuilt() {
    for_each_picture(|scratch, option, png| {
        let original = scratch.read("input");
        let texture = gamelz::cell::parse(&original).unwrap().texture.unwrap();
        if option != "--texture" {
            return;
        }
        let (edited, undoing) = match texture.storage {
            gamelz::cell::Storage::Png => {
                (repainted(&png, |all| all[0] = [1, 2, 3, 4]), texture.data)
            }
            // One pixel is rubbed out.
            _ => (
                repainted(&png, |all| {
                    all.iter_mut().filter(|c| c[3] != 0).take(1).for_each(|c| c[3] = 0)
                }),
                png,
            ),
        };
        scratch.write("edited", &scratch.output("cellpack input --texture -", &edited));
        let drawn = scratch.output("cellrender edited --atlas", b"");
        assert!(repainted(&drawn, flatten_clear) == repainted(&edited, flatten_clear));
        let undone = scratch.output("cellpack edited --texture -", &undoing);
        assert!(undone == original, "{}", scratch.json("cellinfo input")[0]);
    });
}
