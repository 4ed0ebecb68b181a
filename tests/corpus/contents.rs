use crate::scratch::Scratch;
use crate::support::cell::read_png;
use crate::{folder, for_each_archive, for_each_row, read, rows, sha256};

pub fn pictures() {
    for_each_row("images.tsv", |row, scratch| {
        let options = if row["options"] == "-" { "" } else { &row["options"] };
        let (size, mut pixels) =
            read_png(&scratch.output(&format!("cellrender input {options}"), b""));
        pixels.iter_mut().filter(|pixel| pixel[3] == 0).for_each(|pixel| *pixel = [0; 4]);
        assert_eq!(size.map(|side| side.to_string()), [&*row["width"], &row["height"]]);
        assert_eq!(sha256(pixels.as_flattened()), row["rgba_sha256"], "{} {options}", row["file"]);
    });
}

pub fn sting_files() {
    for entry in folder().unwrap().join("sting").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let expected = match path.extension().unwrap().to_str().unwrap() {
            "mpd" => "map",
            "spranm" => "sprite",
            "mdl" => "model",
            _ => "texture",
        };
        let scratch = Scratch::with(&[("game/input", &std::fs::read(&path).unwrap())]);
        assert_eq!(
            scratch.json("cellinfo --full -r game")[0]["kind"],
            expected,
            "{}",
            path.display()
        );
    }
}

pub fn archives() {
    for_each_archive(|row, scratch| {
        assert_eq!(
            scratch.json("unarc -q input").len().to_string(),
            row["members"],
            "{}",
            row["file"]
        );
        scratch.output("unarc -q input -O out", b"");
        let line =
            |name: &String| format!("{}  {name}\n", sha256(&scratch.read(format!("out/{name}"))));
        let listing: String = scratch.files("out").iter().map(line).collect();
        assert_eq!(sha256(listing.as_bytes()), row["listing_sha256"], "{}", row["file"]);
    });
    let lgp = Scratch::with(&[("input", &read("archives/reference.lgp"))]);
    let sizes: Vec<_> = lgp.json("unarc input").iter().map(|line| line["size"].clone()).collect();
    assert_eq!(sizes, [24, 8]);
}

pub fn hosts() {
    let hosts = [
        ("WM2.MAP", 192, Some(64)),
        ("ObserveMenu.xq", 5, Some(0x20)),
        ("t100w121_pnt.xs", 3, Some(0x14)),
        ("mm_hpbar.xi", 2, Some(0x48)),
        ("t001i65.xi", 2, Some(0x48)),
        ("autosave_icon.xi", 1, Some(0x48)),
        ("PASS.MIM", 0, None),
    ];
    for (name, count, first) in hosts {
        let scratch = Scratch::with(&[("input", &read(format!("hosts/{name}")))]);
        let lines = scratch.json("lzscan input");
        assert_eq!(
            (lines.len(), lines.first().and_then(|line| line["offset"].as_u64())),
            (count, first),
            "{name}"
        );
    }
    Scratch::with(&[("input", &read("hosts/PASS.MIM"))]).says("unlzss input", 1, "not compressed");
}

pub fn odd() {
    let root = std::path::absolute(folder().unwrap()).unwrap();
    let failed: Vec<_> = rows("odd.tsv").into_iter().filter_map(|row| {
        // This row asks for the refusal of a build without zstd.
        let opens_now = cfg!(feature = "zstd") && row["command"].starts_with("! unarc sarc.pack.zs");
        let command = if opens_now { "unarc sarc.pack.zs | grep -q a.txt" } else { &row["command"] };
        let script = "cp -r --no-preserve=mode \"$0/odd\" .; ln -s \"$0/lzss\" .; cd odd; bash -c \"$1\"";
        let scratch = Scratch::with(&[]);
        let output = scratch.shell(script).arg(&root).arg(command).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        (!output.status.success()).then(|| format!("{command}: {said}"))
    }).collect();
    assert!(failed.is_empty(), "{}", failed.join("\n"));
}
