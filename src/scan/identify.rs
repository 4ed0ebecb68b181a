//! Names a file's kind and the tool for it. Every tool's hints come from here.

use super::hosts::Host;
use super::{Header, structure};
use crate::{archive, cell, lz77, yaz0};

/// What a file is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// A format's name, an archive's, or `cell`, `level5-host`, `world-map`, `png` or `unknown`.
    pub kind: &'static str,
    /// The same in words, which may change between releases.
    pub description: &'static str,
    /// The tool that opens it.
    pub tool: Option<&'static str>,
}

const fn opened_by(tool: &'static str, kind: &'static str, description: &'static str) -> Identity {
    Identity { kind, description, tool: Some(tool) }
}

/// Tells what `input` is, by its magic or else by its structure.
pub fn identify(input: &[u8]) -> Identity {
    if let Some(identity) = identify_by_magic(input) {
        return identity;
    }
    if let Some(host) = Host::of(input).filter(|host| !structure::in_host(host, input).is_empty()) {
        return opened_by("lzscan", "level5-host", host.description);
    }
    if !structure::in_world_map(input).is_empty() {
        return opened_by("lzscan", "world-map", "a Final Fantasy VII world map");
    }
    match structure::whole_file(input).map(|found| found.header) {
        Some(Header::Lzss(_)) => opened_by("unlzss", "lzss", "Final Fantasy VII LZSS"),
        Some(_) => opened_by("unlxp", "lxp", "a Level-5 container"),
        None => Identity { kind: "unknown", description: "not a known kind of file", tool: None },
    }
}

/// What can be told from the first bytes alone.
pub(crate) fn identify_by_magic(start: &[u8]) -> Option<Identity> {
    if let Some(variant) = yaz0::Variant::of(start) {
        let description = match variant {
            yaz0::Variant::Yaz0 => "Nintendo Yaz0",
            yaz0::Variant::Yaz1 => "Nintendo Yaz1",
            yaz0::Variant::Yay0 => "Nintendo Yay0",
        };
        Some(opened_by("unyaz0", "yaz0", description))
    } else if start.starts_with(lz77::MAGIC) {
        Some(opened_by("unlz77", "lz77", "Sting LZ77"))
    } else if let Some(format) = archive::Format::of(start) {
        let description = match format {
            archive::Format::U8 => "a U8 archive",
            archive::Format::Sarc => "a SARC archive",
            archive::Format::Rarc => "a RARC archive",
            archive::Format::Xpck => "an XPCK archive",
            archive::Format::Arc0 => "an ARC0 archive",
            archive::Format::Lgp => "an LGP archive",
        };
        Some(opened_by("unarc", format.name(), description))
    } else if start.starts_with(b"\x89PNG") {
        Some(Identity { kind: "png", description: "a PNG picture", tool: None })
    } else {
        cell::is_plain(start).then_some(opened_by(
            "cellinfo",
            "cell",
            "an uncompressed Sting Cell file",
        ))
    }
}
