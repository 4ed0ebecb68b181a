use gamelz::Level;
use serde_json::json;

use crate::packed;
use crate::scratch::Scratch;
use crate::support::archives::xpck;
use crate::support::codec::{CELL, LZ10};
use crate::support::data::noise;

fn rom() -> Vec<u8> {
    [
        noise(1, 0x8C),
        packed(b"first"),
        noise(2, 12),
        CELL.encode(b"second", Level::Best),
        noise(3, 99),
    ]
    .concat()
}

#[test]
fn each_line_is_what_its_decoder_lists_at_that_offset() {
    let archive = xpck(&[(b"RES.bin", &LZ10.encode(&[3; 99], Level::Best))]);
    let scratch =
        Scratch::with(&[("game/rom", &rom()), ("game/pack", &archive), ("game/text", b"nothing")]);
    let lines = scratch.json("lzscan -r game");
    assert_eq!(lines.len(), 4);
    for line in lines {
        let [format, file] = ["format", "file"].map(|key| line[key].as_str().unwrap());
        assert_eq!(
            scratch.json(&format!("un{format} -l --offset {} {file}", line["offset"])),
            std::slice::from_ref(&line)
        );
    }
}

#[test]
fn streams_are_written_under_their_offsets() {
    let scratch = Scratch::with(&[("game/rom", &rom()), ("game/text", b"nothing")]);
    scratch.output("lzscan -O one", &rom());
    assert_eq!(scratch.files("one"), ["0x0000008c.raw", "0x000000ae.raw"]);
    assert_eq!(scratch.read("one/0x000000ae.raw"), b"second");
    scratch.output("lzscan -r game -O all", b"");
    assert_eq!(scratch.files("all"), ["rom/0x0000008c.raw", "rom/0x000000ae.raw"]);
}

#[test]
fn identify_names_each_file_and_its_tool() {
    let scratch = Scratch::with(&[("a", &xpck(&[])), ("b", b"nothing")]);
    let expected = [
        json!({"file": "a", "kind": "xpck", "description": "an XPCK archive", "tool": "unarc"}),
        json!({"file": "b", "kind": "unknown", "description": "not a known kind of file", "tool": null}),
    ];
    assert_eq!(scratch.json("lzscan --identify a b"), expected);
}
