use gamelz::cell;
use serde_json::{Value, json};

use crate::support::cell::{
    ModelFile, draw, indexed_texture, palette_section, part, read_glb, read_png, robot,
    texture_parts,
};

fn export(model: &ModelFile) -> Result<cell::Export, gamelz::Error> {
    cell::export(&cell::parse(&model.bytes())?, "model")
}

/// A model's glTF: the JSON, and the buffer.
struct Gltf(Value, Vec<u8>);

impl Gltf {
    fn of(model: &ModelFile) -> Self {
        let glb = export(model).unwrap().data;
        let (text, buffer) = read_glb(&glb);
        Self(serde_json::from_slice(text).unwrap(), buffer.to_vec())
    }

    fn item(&self, list: &str, index: &Value) -> &Value {
        &self.0[list][index.as_u64().unwrap() as usize]
    }

    fn bytes(&self, owner: &Value) -> &[u8] {
        let view = self.item("bufferViews", &owner["bufferView"]);
        let [at, length] =
            ["byteOffset", "byteLength"].map(|key| view[key].as_u64().unwrap() as usize);
        &self.1[at..][..length]
    }

    /// An attribute of the first surface, in hundredths.
    fn attribute(&self, name: &str) -> Vec<i32> {
        let accessor =
            self.item("accessors", &self.0["meshes"][0]["primitives"][0]["attributes"][name]);
        let floats = self.bytes(accessor).as_chunks().0.iter().copied().map(f32::from_le_bytes);
        floats.map(|value| (100.0 * value).round() as i32).collect()
    }

    fn indices(&self) -> Vec<u8> {
        let accessor = self.item("accessors", &self.0["meshes"][0]["primitives"][0]["indices"]);
        self.bytes(accessor).iter().step_by(4).copied().collect()
    }
}

fn quad() -> ModelFile {
    let corners = [[0.0, 0.0, 3.0], [1.0, 0.0, 3.0], [0.0, 2.0, 3.0], [1.0, 2.0, 3.0]];
    ModelFile {
        objects: vec![[1, 0]],
        primitives: vec![[!0, 4, 0]],
        vertices: corners.map(|corner| (corner, [255, 128, 0, 255], [0.0; 2])).to_vec(),
        ..Default::default()
    }
}

#[test]
fn a_model_is_turned_upright_without_mirroring_and_its_quads_are_strips() {
    let gltf = Gltf::of(&quad());
    assert_eq!(gltf.attribute("POSITION")[9..], [100, -200, -300]);
    assert_eq!(gltf.attribute("NORMAL")[..3], [0, 0, -100]);
    assert_eq!(gltf.attribute("COLOR_0")[..4], [100, 22, 0, 100]);
    assert_eq!(gltf.indices(), [0, 1, 2, 1, 3, 2]);
}

#[test]
fn the_pose_is_the_animation_with_parents_and_then_the_flagged_fields_of_the_first() {
    let mut model = quad();
    model.coords = vec![
        [90.0, 0.0, 90.0, -2.0, 1.0, 1.0, 99.0, 99.0, 99.0],
        [45.0, 45.0, 45.0, 9.0, 9.0, 9.0, 10.0, 0.0, 0.0],
    ];
    model.animations = vec![vec![[1, 1, 8, 1]], vec![[2, 2, 0, 1], [2, 3, 0, 1], [1, 1, 14, 0]]];
    let gltf = Gltf::of(&model);
    // (1, 2, 3) is scaled to (-2, 2, 3), turned to (-2, -2, 3) and (-2, -3, -2), and moved by 10.
    assert_eq!(gltf.attribute("POSITION")[9..], [800, 300, 200]);
    assert_eq!(gltf.indices(), [0, 2, 1, 1, 2, 3]);
}

#[test]
fn the_face_is_drawn_by_default_and_its_first_expression_fills_the_blank_part() {
    let bytes = robot().bytes();
    let (size, face) = read_png(&draw(&bytes, |_| ()).unwrap());
    assert_eq!(
        (size, read_png(&draw(&bytes, |o| o.atlas = true).unwrap()).0),
        ([72, 24], [24, 24])
    );
    let gltf = Gltf::of(&robot());
    let (_, skin) = read_png(gltf.bytes(&gltf.0["images"][0]));
    assert!(face.chunks(72).flat_map(|row| &row[..24]).eq(&skin));
    assert_eq!(gltf.0["scenes"][0]["nodes"], json!([0, 1, 2, 3, 4, 5]));
}

#[test]
fn a_texture_that_is_all_clear_takes_the_first_bank_that_shows() {
    let sheet = texture_parts(&indexed_texture([2, 1], &[0, 1]), &[part([0, 0, 2, 1], [2, 1])]);
    let palette = (0..64).map(|at| [at, 0, 0, if at < 32 { 0 } else { 254 }]).collect();
    let mut model = ModelFile { pictures: [sheet, palette_section(&[palette])].concat(), ..quad() };
    model.primitives[0][0] = 0;
    assert!(export(&model).unwrap().warnings[0].contains("a shift of 32 is guessed"));
    let gltf = Gltf::of(&model);
    assert_eq!(read_png(gltf.bytes(&gltf.0["images"][0])).1, [[32, 0, 0, 254], [33, 0, 0, 254]]);
    model.primitives[0][0] = 1;
    assert!(export(&model).unwrap_err().to_string().contains("no palette 1"));
}

#[test]
fn faults_in_a_model_are_errors() {
    type Change = fn(&mut ModelFile);
    let cases: [(Change, &str); 11] = [
        (|m| m.objects[2][0] = 7, "section Object: an object's primitives do not exist"),
        (|m| m.primitives[0][1] = 5, "neither 3 nor 4 vertices"),
        (|m| m.primitives[0][2] = !0, "a primitive's vertices do not exist"),
        (|m| m.vertices[5].0[1] = f32::NAN, "section Vertex: a number is not finite"),
        (|m| m.coords[1][0] = f32::INFINITY, "section AnimeCoord: a number is not finite"),
        (|m| m.coords[0][3] = f32::MAX, "a posed vertex is not finite"),
        (|m| m.animations[0][0][3] = 6, "a node's coordinates do not exist"),
        (|m| m.animations[1][0][3] = 4, "a node's object does not exist"),
        (|m| m.animations[1][1][3] = 7, "a node's parent does not exist"),
        (|m| m.animations[1][1][3] = 2, "the nodes' parents form a cycle"),
        (|m| *m = ModelFile::default(), "no triangles"),
    ];
    for (change, words) in cases {
        let mut model = robot();
        change(&mut model);
        let message = export(&model).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_longest_chain_of_parents_is_posed() {
    let mut packets = vec![[1, 2, 0, 1], [65535, 8, 0, 0]];
    packets.extend((1..65535).flat_map(|node| [[node, 3, 0, node + 1], [node, 1, 8, 0]]));
    let coords = vec![[0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0]];
    let gltf = Gltf::of(&ModelFile { animations: vec![packets], coords, ..quad() });
    assert_eq!(gltf.attribute("POSITION")[0], 65534 * 100);
}
