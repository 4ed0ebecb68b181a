//! Which of an archive's paths may be made under a folder.

/// Refuses a path that would lead elsewhere, or that this system cannot hold.
pub(crate) fn check_name(name: &str) -> Result<(), String> {
    check_on(name, cfg!(windows))
}

/// `name` as a file system that ignores case sees it.
pub(crate) fn folded(name: &str) -> String {
    name.to_uppercase()
}

fn check_on(name: &str, on_windows: bool) -> Result<(), String> {
    let problem = name.split('/').find_map(|part| match part.as_bytes() {
        [] => Some("is empty"),
        b".." => Some("leads out of the folder"),
        [drive, b':', ..] if drive.is_ascii_alphabetic() => Some("has a drive prefix"),
        _ if (if on_windows { part.encode_utf16().count() } else { part.len() }) > 255 => {
            Some("is too long")
        }
        _ if part.contains('\0') => Some("has a NUL"),
        _ => (on_windows && is_special_on_windows(part)).then_some("is not a file name on Windows"),
    });
    problem.map_or(Ok(()), |problem| Err(format!("refused: the name {problem}")))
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
