use gamelz::size_table::SizeTable;
use gamelz::{Level, format, yaz0};

use crate::scratch::Scratch;
use crate::{folder, read, rows, sha256};

/// In place, so that the dictionaries have to be found.
pub fn decode() {
    let scratch = Scratch::with(&[]);
    for row in rows("switch.tsv").iter().filter(|row| row["kind"] != "sarc") {
        let path = std::path::absolute(folder().unwrap().join(&row["file"])).unwrap();
        let line = "lzscan -f -O out";
        scratch.command(line).arg(path).assert().success().stderr("");
        let decoded = scratch.read("out/0x00000000.raw");
        assert_eq!(sha256(&decoded), row["decoded_sha256"], "{}", row["file"]);
        if row["file"].contains("ResourceSizeTable") {
            assert!(SizeTable::parse(&decoded).unwrap().to_bytes().unwrap() == decoded);
        }
    }
}

pub fn original() {
    let rows = rows("switch.tsv");
    let exact: Vec<_> = rows.iter().filter(|row| row["kind"].contains("wiiu-exact")).collect();
    assert!(!exact.is_empty());
    for row in exact {
        let file = read(&row["file"]);
        let plain = format::decode(&file).unwrap();
        let alignment = yaz0::Decoder::new(&file[..]).unwrap().header().alignment;
        let line = format!("yaz0 -q --original --compressor wiiu --alignment {alignment}");
        assert!(Scratch::with(&[]).output(&line, &plain) == file, "{}", row["file"]);
        assert!(format::encode_like(&plain, &file, Level::Original) == Ok(file), "{}", row["file"]);
    }
}
