//! The library, built without its `zstd` feature.
#![cfg(not(feature = "zstd"))]

use std::fs;

use gamelz::tree::{self, Closed, Options};
use gamelz::{format, scan};

const FRAME: &[u8] = b"\x28\xB5\x2F\xFD\x20\x01\x09\0\0a";

#[test]
fn a_frame_is_named_and_stays_closed() {
    let identity = scan::identify(FRAME);
    assert_eq!((identity.kind, identity.tool), ("zstd", None));
    assert!(identity.description.contains("zstd -d") && format::detect(FRAME).is_none());

    let scratch = tempfile::tempdir().unwrap();
    let [game, work] = ["a.zs", "work"].map(|name| scratch.path().join(name));
    fs::write(&game, FRAME).unwrap();
    let report = tree::unpack(&game, &work, &Options::default());
    assert!(matches!(report.closed[0].reason, Closed::Unsupported { kind: "zstd", .. }));
    assert_eq!(fs::read(work.join("a.zs")).unwrap(), FRAME);
}
