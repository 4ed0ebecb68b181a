//! The files to measure on, recognised by content.

use std::path::{Path, PathBuf};

use gamelz::Level;
use gamelz::format::{self, Format};

use crate::support::codec::Codec;

pub struct Sample {
    pub path: PathBuf,
    pub format: &'static Format,
    pub variant: &'static str,
    pub packed: Vec<u8>,
    pub plain: Vec<u8>,
}

impl Sample {
    /// `plain`, as a game would have it in the format of `codec`.
    pub fn encoded(codec: Codec, plain: &[u8]) -> Self {
        let format = format::all().iter().find(|format| format.name() == codec.tool()).unwrap();
        let (variant, packed) = (codec.variant(), codec.encode(plain, Level::Original));
        Self { path: variant.into(), format, variant, packed, plain: plain.into() }
    }
}

pub fn paths(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    // A corpus keeps its made-up faults here, which the peers would not survive.
    entries
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| !path.starts_with(folder.join("odd")))
}

/// Every file under `folder` that is compressed, in a format with tools of its own.
pub fn load(folder: &Path) -> Vec<Sample> {
    let sample = |path: PathBuf| {
        let packed = std::fs::read(&path).ok()?;
        let format = format::detect(&packed).filter(|format| format.name() != "zstd")?;
        let decoder = format.decoder(&packed[..]).ok()?;
        let variant = decoder.header().variant();
        let plain = format
            .decode(&packed)
            .ok()
            .filter(|plain| format::decode(&packed).as_ref() == Ok(plain))?;
        Some(Sample { path, format, variant, plain, packed })
    };
    paths(folder).filter_map(sample).collect()
}
