use std::time::Duration;

use crate::scratch::Scratch;
use crate::support::data::Random;
use crate::{read, rows};

/// Damaged copies of each file. `GAMELZ_DAMAGE` asks for more.
const COPIES: usize = 4;

/// A cut, or a few altered bytes: near the start, where the tables are, or anywhere.
fn damaged(bytes: &[u8], copy: usize, random: &mut Random) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    let span = bytes.len().min([usize::MAX, 24, 2000, usize::MAX][copy % 4]);
    if copy.is_multiple_of(4) {
        bytes.truncate(random.below(span));
        return bytes;
    }
    for _ in 0..1 + random.below(span.ilog2() as usize) {
        bytes[random.below(span)] = [0, 0x7F, 0xFF, random.below(256) as u8][random.below(4)];
    }
    bytes
}

pub fn run() {
    let copies = std::env::var("GAMELZ_DAMAGE").map_or(COPIES, |copies| copies.parse().unwrap());
    let (scratch, mut random) = (Scratch::with(&[]), Random::new(1));
    for table in [
        "streams.tsv",
        "images.tsv",
        "archives.tsv",
        "other.tsv",
        "nintendo.tsv",
        "narc.tsv",
        "repack.tsv",
    ] {
        for row in rows(table) {
            let bytes = read(&row["file"]);
            // Damage to a wrapper would hide the tables inside it from their reader.
            let unwrapped = gamelz::format::decode(&bytes);
            let (bytes, tools) = match table {
                "streams.tsv" => (bytes, vec![&row["tool"][..], "lzscan"]),
                "nintendo.tsv" => (
                    bytes,
                    vec![
                        "unnlz",
                        "unyaz0",
                        "lzscan --guess",
                        "nlz --original whole --like",
                        "lzunpack -O out",
                    ],
                ),
                "images.tsv" => (
                    unwrapped.unwrap_or(bytes),
                    vec![
                        "cellinfo --full",
                        "cellrender --attributes",
                        "cellrender --animation 0",
                        "cellexport -O out",
                        "cellpack --texture sheet",
                    ],
                ),
                _ => {
                    let tools = [
                        "unarc -c",
                        "lzscan",
                        "lzunpack -O out",
                        "mkarc tree/input --like",
                        "lzrepack tree -O out --like",
                    ];
                    (unwrapped.unwrap_or(bytes), tools.into())
                }
            };
            scratch.write("whole", &bytes);
            scratch
                .shell(
                    "rm -rf tree; unarc -q whole -O tree/input 2> /dev/null || mkdir -p tree/input",
                )
                .assert()
                .success();
            scratch
                .shell("cellrender -qf --atlas whole -o sheet 2> /dev/null || true")
                .assert()
                .success();
            for copy in 0..copies {
                scratch.write("input", &damaged(&bytes, copy, &mut random));
                for tool in &tools {
                    let script = format!(
                        "rm -rf out; ulimit -v {}; exec {tool} input -q > /dev/null",
                        512 << 10
                    );
                    let output =
                        scratch.shell(&script).timeout(Duration::from_secs(10)).output().unwrap();
                    let lines = output.stderr.iter().filter(|&&byte| byte == b'\n').count();
                    let is_clean =
                        matches!((output.status.code(), lines), (Some(0), 0) | (Some(1), 1));
                    assert!(is_clean, "{tool} on copy {copy} of {}: {output:?}", row["file"]);
                }
            }
        }
    }
}
