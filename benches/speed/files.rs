//! The files to measure on, recognised by content.

use std::io::BufRead;
use std::path::{Path, PathBuf};

use gamelz::{Level, lxp, lz77, lzss, scan, yaz0};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Yaz0,
    Lzss,
    Lz77,
    Lxp,
}

pub struct Sample {
    pub path: PathBuf,
    pub format: Format,
    pub variant: &'static str,
    pub packed: Vec<u8>,
    pub plain: Vec<u8>,
}

impl Format {
    pub fn decode(self, packed: &[u8]) -> Vec<u8> {
        match self {
            Self::Yaz0 => yaz0::decode(packed),
            Self::Lzss => lzss::decode(packed),
            Self::Lz77 => lz77::decode(packed),
            Self::Lxp => lxp::decode(packed),
        }
        .unwrap()
    }

    pub fn decoder(self, packed: &[u8]) -> Box<dyn BufRead + '_> {
        match self {
            Self::Yaz0 => Box::new(yaz0::Decoder::new(packed).unwrap()),
            Self::Lzss => Box::new(lzss::Decoder::new(packed).unwrap()),
            Self::Lz77 => Box::new(lz77::Decoder::new(packed).unwrap()),
            Self::Lxp => Box::new(lxp::Decoder::new(packed).unwrap()),
        }
    }

    pub fn encode(self, plain: &[u8], level: Level) -> Vec<u8> {
        match self {
            Self::Yaz0 => yaz0::encode(plain, level),
            Self::Lzss => lzss::encode(plain, level),
            Self::Lz77 => lz77::encode(plain, level),
            Self::Lxp => lxp::encode(plain, level),
        }
        .unwrap()
    }
}

/// Every file under `folder` that starts with a stream.
pub fn load(folder: &Path) -> Vec<Sample> {
    let mut samples = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        let Ok(packed) = std::fs::read(&path) else { continue };
        let Some(header) =
            scan::streams(&packed).first().filter(|s| s.offset == 0).map(|s| s.header)
        else {
            continue;
        };
        let format = match header.format() {
            "yaz0" => Format::Yaz0,
            "lzss" => Format::Lzss,
            "lz77" => Format::Lz77,
            _ => Format::Lxp,
        };
        let variant = header.variant();
        samples.push(Sample { path, format, variant, plain: format.decode(&packed), packed });
    }
    samples
}
