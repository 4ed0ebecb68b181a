//! `lzunpack -l` on zstd frames, beside the `zstd` crate that only decodes them.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use gamelz::{archive, format};
use zstd::bulk::Decompressor;
use zstd::zstd_safe::get_dict_id_from_frame;

use crate::files;
use crate::measure::{megabytes_per_second, row, seconds, table};
use crate::process::{run, scratch, tool};

/// A game has thousands of frames, so the time to start a program does not count there.
const COPIES: usize = 20;
/// Each ratio is taken within a round. Best times would not do, since on a shared machine two cores
/// are seldom quiet at once.
const ROUNDS: usize = 61;

struct Frame {
    /// From the top of the folder.
    name: PathBuf,
    packed: Vec<u8>,
    plain: Vec<u8>,
}

/// The frames under `folder` that decode, and the dictionaries among them.
fn load(folder: &Path) -> (Vec<Frame>, Vec<gamelz::zstd::Dictionary>) {
    let read = |path: PathBuf| Some((fs::read(&path).ok()?, path));
    let is_frame = |file: &[u8]| format::detect(file).is_some_and(|format| format.name() == "zstd");
    let files: Vec<_> =
        files::paths(folder).filter_map(read).filter(|file| is_frame(&file.0)).collect();
    let mut options = gamelz::zstd::DecodeOptions::default();
    options.dictionaries =
        files.iter().flat_map(|file| archive::dictionaries(&file.0)).flatten().collect();
    let frames = files.into_iter().filter_map(|(packed, path)| {
        let plain = gamelz::zstd::decode_with(&packed, &options).ok()?;
        Some(Frame { name: path.strip_prefix(folder).ok()?.into(), packed, plain })
    });
    (frames.collect(), options.dictionaries)
}

/// What the frames under `folder` hold.
pub fn contents(folder: &Path) -> impl Iterator<Item = Vec<u8>> {
    load(folder).0.into_iter().map(|frame| frame.plain)
}

pub fn report(game: &Path) {
    let (frames, dictionaries) = load(game);
    if frames.is_empty() {
        return;
    }
    let scratch = scratch();
    for copy in 0..COPIES {
        for Frame { name, packed, .. } in &frames {
            // The copies share a folder, and so a pack of dictionaries, as a game's files do.
            let own = name.file_name().unwrap().display();
            let numbered = if copy == 0 { own.to_string() } else { format!("{copy}-{own}") };
            let path = scratch.path().join(name).with_file_name(numbered);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, packed).unwrap();
        }
    }

    // The crate at its best: from memory, with a context for each dictionary that is used again.
    let decode = || {
        let mut contexts = HashMap::from([(0, Decompressor::new().unwrap())]);
        for dictionary in &dictionaries {
            contexts.insert(
                dictionary.id(),
                Decompressor::with_dictionary(dictionary.bytes()).unwrap(),
            );
        }
        for Frame { packed, plain, .. } in frames.iter().cycle().take(COPIES * frames.len()) {
            let id = get_dict_id_from_frame(packed).map_or(0, u32::from);
            let decoded = contexts.get_mut(&id).unwrap().decompress(packed, plain.len());
            assert_eq!(decoded.unwrap().len(), plain.len());
        }
    };
    let list = |jobs| run(tool("lzunpack"), &["-l", jobs, "."], scratch.path());
    let round = |_| [seconds(decode), seconds(|| list("-j1")), seconds(|| list("-j2"))];
    let rounds: Vec<_> = (0..ROUNDS).map(round).collect();
    let median = |figure: &dyn Fn(&[f64; 3]) -> f64| {
        let mut figures: Vec<_> = rounds.iter().map(figure).collect();
        figures.sort_by(f64::total_cmp);
        figures[ROUNDS / 2]
    };
    let bytes = COPIES * frames.iter().map(|frame| frame.plain.len()).sum::<usize>();
    table(&["zstd frames", "The crate, MB/s", "`lzunpack -l`, MB/s", "Ratio", "Two cores to one"]);
    row(&[
        &frames.len().to_string(),
        &megabytes_per_second(bytes, median(&|[theirs, ..]| *theirs)),
        &megabytes_per_second(bytes, median(&|[_, one, _]| *one)),
        &format!("{:.2}x", median(&|[theirs, one, _]| theirs / one)),
        &format!("{:.2}x", median(&|[_, one, two]| one / two)),
    ]);
}
