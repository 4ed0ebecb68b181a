//! Which of an archive's paths may be made under a folder.

use std::cmp::Ordering;
use std::path::Path;

use crate::problem::BadName;

/// The longest name that common file systems take: in bytes, or on Windows in UTF-16 units.
const MAX_COMPONENT: usize = 255;

/// Refuses a path that would lead elsewhere, or that this system cannot hold.
pub(crate) fn check_name(name: &str) -> Result<(), BadName> {
    check_on(name, cfg!(windows))
}

/// `name` as a file system that ignores case sees it.
pub(crate) fn folded(name: &str) -> String {
    name.to_uppercase()
}

/// The same for a relative `path`.
pub(crate) fn folded_path(path: &Path) -> String {
    folded(&with_slashes(path))
}

/// A relative `path` as archives and JSON spell it, on every system.
pub(crate) fn with_slashes(path: &Path) -> String {
    let text = path.to_string_lossy();
    if cfg!(windows) { text.replace('\\', "/") } else { text.into_owned() }
}

/// The order in which a walk meets two paths that are joined with `/`.
pub(crate) fn walk_order(one: &str, other: &str) -> Ordering {
    let same = one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    // A directory comes before the names that only start like it.
    let rank = |path: &str| path.as_bytes().get(same).map(|&byte| (byte != b'/', byte));
    rank(one).cmp(&rank(other))
}

fn check_on(name: &str, on_windows: bool) -> Result<(), BadName> {
    name.split('/').try_for_each(|part| {
        let length = if on_windows { part.encode_utf16().count() } else { part.len() };
        match part.as_bytes() {
            [] => Err(BadName::Empty),
            b".." => Err(BadName::LeadsOut),
            [drive, b':', ..] if drive.is_ascii_alphabetic() => Err(BadName::DrivePrefix),
            _ if length > MAX_COMPONENT => Err(BadName::TooLong),
            _ if part.contains('\0') => Err(BadName::HasNul),
            _ if on_windows && is_special_on_windows(part) => Err(BadName::ReservedOnWindows),
            _ => Ok(()),
        }
    })
}

/// Devices, alternate streams, and endings that Windows drops, by which `.. ` would be `..`.
fn is_special_on_windows(part: &str) -> bool {
    let stem = part.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str())
        || port.is_some_and(|port| port.chars().count() == 1 && port.chars().all(char::is_numeric))
        || part.ends_with(['.', ' '])
        || part.contains(|c: char| c < ' ' || "<>:\"|?*".contains(c))
}

#[cfg(test)]
mod tests {
    use super::check_on;

    #[test]
    fn names_that_are_special_on_windows_are_refused_only_there() {
        for name in ["nul", "a/CON.txt", "com1.bin", "LPT²", ".. /x", "a./b", "ab:stream", "a?"] {
            assert!(check_on(name, true).is_err(), "{name}");
            assert!(check_on(name, false).is_ok(), "{name}");
        }
        for name in ["console.bin", "common.szs", "com10", "a/.hidden"] {
            assert!(check_on(name, true).is_ok(), "{name}");
        }
    }
}
