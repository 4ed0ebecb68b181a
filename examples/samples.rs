//! Writes `samples/`, or with a folder as its argument, those and more as seeds for the fuzzers.

#[path = "../tests/support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};
use std::{fs, io};

use gamelz::nlz;
use support::{archives, cell, codec, data, ds, gamecube, samples, switch};

fn main() -> io::Result<()> {
    let seeds = std::env::args_os().nth(1).map(PathBuf::from);
    let folder = seeds.clone().unwrap_or(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples"));
    fs::create_dir_all(&folder)?;
    for (name, bytes) in samples::samples() {
        fs::write(folder.join(name), bytes)?;
    }
    seeds.map_or(Ok(()), |folder| write_seeds(&folder))
}

fn write_seeds(folder: &Path) -> io::Result<()> {
    for (name, bytes) in cell::seeds() {
        fs::write(folder.join(name), bytes)?;
    }
    fs::write(
        folder.join("blz"),
        codec::BLZ.encode(&data::mixed(1, 2000, 9), gamelz::Level::Default),
    )?;
    for prefix in [nlz::Prefix::Imd5, nlz::Prefix::Lz77, nlz::Prefix::Type13, nlz::Prefix::U32] {
        let mut options = nlz::EncodeOptions::default();
        options.prefix = Some(prefix);
        fs::write(
            folder.join(prefix.name()),
            nlz::encode_with(samples::GREETING, gamelz::Level::Default, &options)?,
        )?;
    }
    for codec in codec::CODECS {
        for length in [200, 5000] {
            let stream =
                codec.encode(&codec.fit(&data::mixed(1, length, 200)), gamelz::Level::Default);
            fs::write(
                folder.join(format!("{}-{}-{length}", codec.tool(), codec.variant())),
                stream,
            )?;
        }
    }
    let container = codec::LZ10.encode(samples::GREETING, gamelz::Level::Default);
    let buffer = [b"XPVI\0\0\x0c\0\0\0\0\0", &container[..]].concat();
    let entries: [archives::Entry; 3] =
        [(b"a.pbi", &buffer), (b"b/c.bin", &container), (b"b/d/", b"")];
    for (index, (name, build)) in archives::BUILDERS.into_iter().enumerate() {
        fs::write(folder.join(format!("{name}-{index}")), build(&entries))?;
    }
    for (index, rom) in ds::fuzz::seeds().into_iter().enumerate() {
        fs::write(folder.join(format!("nds-{index}")), rom)?;
    }
    for (index, disc) in gamecube::disc::seeds().into_iter().enumerate() {
        fs::write(folder.join(format!("gcm-{index}")), disc)?;
    }
    for kind in switch::TABLE_KINDS {
        let table = switch::size_table(kind, &[("a", 1), ("b", 2)], &[("named", 3)]);
        fs::write(folder.join(format!("{kind:?}")), table)?;
    }
    fs::write(folder.join("sizeless"), switch::sizeless_frame(samples::GREETING))?;
    #[cfg(feature = "zstd")]
    fs::write(
        folder.join("zstd"),
        gamelz::zstd::encode(&data::mixed(1, 3000, 40), gamelz::Level::Best)?,
    )?;
    fs::write(folder.join("tiny.mpd"), cell::tiny_map().bytes())?;
    let rgba =
        cell::png_texture([4, 2], png::ColorType::Rgba, png::BitDepth::Eight, &data::noise(1, 32));
    fs::write(folder.join("rgba.mpd"), cell::MapFile { texture: rgba, ..cell::tiny_map() }.bytes())
}
