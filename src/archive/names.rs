//! Between the names that archives store and the paths that are listed.

use std::borrow::Cow;
use std::collections::BTreeSet;

use encoding_rs::SHIFT_JIS;

use crate::error::{Error, Result};

/// `name` as UTF-8, or else as Shift-JIS where that loses nothing, or else [`escaped`].
pub(super) fn decoded(name: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(name) {
        return text.into();
    }
    let text = SHIFT_JIS.decode_without_bom_handling(name).0;
    if SHIFT_JIS.encode(&text).0 == name { text } else { escaped(name).into() }
}

/// `name` with every byte that is not ASCII as `%` and two hex digits.
pub(super) fn escaped(name: &[u8]) -> String {
    let spell =
        |&byte: &u8| if byte.is_ascii() { char::from(byte).into() } else { format!("%{byte:02X}") };
    name.iter().map(spell).collect()
}

/// The bytes to store so that `name` is listed again.
pub(super) fn encoded(name: &str, is_utf8: bool) -> Result<Vec<u8>> {
    let bytes = if is_utf8 { name.as_bytes().into() } else { SHIFT_JIS.encode(name).0 };
    if name.contains(['\\', '\0']) {
        return Err(Error::refused("a name cannot hold a backslash or a NUL"));
    }
    if decoded(&bytes) != name {
        return Err(Error::refused("the name cannot be stored as Shift-JIS"));
    }
    Ok(bytes.into_owned())
}

/// Joins two paths, without empty and `.` components.
pub(crate) fn normalised(parent: &str, name: &str) -> String {
    let mut path = String::with_capacity(parent.len() + 1 + name.len());
    // A backslash parts directories on Windows, so it does everywhere.
    let parts = parent.split('/').chain(name.split(['/', '\\']));
    for part in parts.filter(|part| !matches!(*part, "" | ".")) {
        if !path.is_empty() {
            path.push('/');
        }
        path.push_str(part);
    }
    path
}

/// A path's directory, and its last component.
pub(super) fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

/// What follows the last dot of a path's last component, if it has one.
pub(super) fn extension(path: &str) -> &str {
    let (_, name) = split(path);
    name.rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// Whether `path` is below the directory `top`, which is at the top.
pub(super) fn lies_in(path: &str, top: &str) -> bool {
    path.split_once('/').is_some_and(|(first, _)| first == top)
}

/// The directories that `path` lies in, the outermost first.
pub(crate) fn parents(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..at])
}

/// The `directories`, and all those that they or the `files` lie in. The top is left out.
pub(super) fn with_parents<'a>(
    files: impl Iterator<Item = &'a str>,
    directories: impl Iterator<Item = &'a str>,
) -> BTreeSet<&'a str> {
    let mut all: BTreeSet<_> = files.flat_map(parents).collect();
    for directory in directories.filter(|directory| !directory.is_empty()) {
        all.extend(parents(directory));
        all.insert(directory);
    }
    all
}

/// Nintendo's hash of a name. Whether bytes are signed depends on who compiled the game.
pub(super) fn hash(name: &[u8], multiplier: u32, is_signed: bool) -> u32 {
    let widened = |byte: u8| if is_signed { byte as i8 as u32 } else { byte.into() };
    name.iter().fold(0, |hash, &byte| hash.wrapping_mul(multiplier).wrapping_add(widened(byte)))
}
