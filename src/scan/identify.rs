//! Names a file's kind and the tool for it. Every tool's hints come from here.

use super::foreign::Foreign;
use super::hosts::Host;
use super::structure;
use crate::format::{self, Format};
use crate::{archive, cell, zstd};

/// What a file is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// A format's name or an archive's; `cell`, `level5-host` or `world-map`; the name of a kind
    /// that this crate does not read, such as `png` or `gzip`; or `unknown`.
    pub kind: &'static str,
    /// The same in words, which may change between releases.
    pub description: &'static str,
    /// The tool that opens it.
    pub tool: Option<&'static str>,
}

impl Identity {
    const UNKNOWN: Self =
        Self { kind: "unknown", description: "not a known kind of file", tool: None };

    pub(crate) fn is_known(self) -> bool {
        self != Self::UNKNOWN
    }

    /// The description, and the tool to try.
    pub(crate) fn with_advice(self) -> String {
        let advice = self.tool.map(|tool| format!(" (try {tool})"));
        format!("{}{}", self.description, advice.unwrap_or_default())
    }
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
    let compressed =
        format::detect_among(format::all(), input).map(|format| compressed(format, input));
    compressed.or_else(|| Foreign::by_content(input).map(foreign)).unwrap_or(Identity::UNKNOWN)
}

/// What can be told from the first bytes alone.
pub(crate) fn identify_by_magic(start: &[u8]) -> Option<Identity> {
    if let Some(format) = format::by_magic_among(format::all(), start) {
        Some(compressed(format, start))
    } else if let Some(frame) = zstd_frame(start) {
        Some(frame)
    } else if let Some(signature) = archive::Signature::of(start) {
        Some(opened_by("unarc", signature.format.name(), signature.description))
    } else if let Some(other) = Foreign::by_magic(start) {
        Some(foreign(other))
    } else {
        cell::is_plain(start).then_some(opened_by(
            "cellinfo",
            "cell",
            "an uncompressed Sting Cell file",
        ))
    }
}

fn compressed(format: &Format, start: &[u8]) -> Identity {
    opened_by(format.decoder, format.name, (format.describe)(start))
}

/// It is named without its row of the table, which would link libzstd into every tool.
fn zstd_frame(start: &[u8]) -> Option<Identity> {
    let is_frame = cfg!(feature = "zstd") && start.starts_with(zstd::MAGIC);
    is_frame.then_some(opened_by("lzunpack", "zstd", "a zstd frame"))
}

fn foreign(&Foreign { kind, description, .. }: &Foreign) -> Identity {
    Identity { kind, description, tool: None }
}
