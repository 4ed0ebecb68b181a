//! Writes an archive's members under a folder, and nowhere else.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::task::Task;
use crate::archive::{Archive, Member};
use crate::cli::io::failure::Failure;

/// A member that is refused fails the task, and the others are still written.
pub fn extract(task: &mut Task<'_>, archive: &Archive<'_>, root: &Path) -> Result<(), Failure> {
    // The user named the output directory, but not the folders made up below it or beside inputs.
    let named = task.destination().directory();
    let made_up = root.ancestors().take_while(|folder| Some(*folder) != named);
    let mut made_up = made_up.take(if named.is_some() { usize::MAX } else { 1 });
    made_up.try_for_each(refuse_link)?;
    fs::create_dir_all(root).map_err(|error| Failure::writing(root, &error))?;

    let mut folder = Folder { root, directories: HashSet::new(), files: HashSet::new() };
    let blame = |name: &str, failure: Failure| {
        Failure::Other(format!("member {name}: {}", failure.message().unwrap_or_default()))
    };
    for name in &archive.directories {
        if let Err(failure) = check_name(name, cfg!(windows)).and_then(|()| folder.directory(name))
        {
            task.fail(blame(name, failure));
        }
    }
    for member in &archive.members {
        if let Err(failure) = folder.file(task, member) {
            task.fail(blame(&member.name, failure));
        }
        task.progress.advance(member.data.len());
    }
    Ok(())
}

struct Folder<'a> {
    root: &'a Path,
    /// The directories known to be real ones.
    directories: HashSet<&'a str>,
    files: HashSet<&'a str>,
}

impl<'a> Folder<'a> {
    fn path(&self, name: &str) -> PathBuf {
        name.split('/').fold(self.root.into(), |path, part| path.join(part))
    }

    /// Makes each level in turn, since `create_dir_all` would follow a link.
    fn directory(&mut self, name: &'a str) -> Result<(), Failure> {
        if name.is_empty() || self.directories.contains(name) {
            return Ok(());
        }
        self.directory(parent(name))?;
        let path = self.path(name);
        if let Err(error) = fs::create_dir(&path) {
            refuse_link(&path)?;
            if !path.is_dir() {
                return Err(Failure::writing(&path, &error));
            }
        }
        self.directories.insert(name);
        Ok(())
    }

    fn file(&mut self, task: &mut Task<'_>, member: &'a Member<'a>) -> Result<(), Failure> {
        check_name(&member.name, cfg!(windows))?;
        if !self.files.insert(&member.name) {
            let offset = member.offset;
            return Err(format!("refused a second member of this name, at {offset:#x}").into());
        }
        self.directory(parent(&member.name))?;
        let path = self.path(&member.name);
        // An archive must not pick a device to write into, any more than a link.
        if path.symlink_metadata().is_ok_and(|entry| !entry.is_file() && !entry.is_dir()) {
            refuse_link(&path)?;
            return Err(format!("refused: {} is not a regular file", path.display()).into());
        }
        task.write_file(&path, &mut |out| Ok(out.write_all(member.data)?))
    }
}

fn parent(name: &str) -> &str {
    name.rsplit_once('/').map_or("", |(parent, _)| parent)
}

fn refuse_link(path: &Path) -> Result<(), Failure> {
    match path.is_symlink() {
        true => Err(format!("refused: {} is a symbolic link", path.display()).into()),
        false => Ok(()),
    }
}

fn check_name(name: &str, on_windows: bool) -> Result<(), Failure> {
    let problem = name.split('/').find_map(|part| match part.as_bytes() {
        [] => Some("is empty"),
        b".." => Some("leads out of the folder"),
        [drive, b':', ..] if drive.is_ascii_alphabetic() => Some("has a drive prefix"),
        _ => (on_windows && is_special_on_windows(part)).then_some("is not a file name on Windows"),
    });
    problem.map_or(Ok(()), |problem| Err(format!("refused: the name {problem}").into()))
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
    use super::check_name;

    #[test]
    fn names_that_are_special_on_windows_are_refused_only_there() {
        for name in ["nul", "a/CON.txt", "com1.bin", "LPT²", ".. /x", "a./b", "ab:stream", "a?"] {
            assert!(check_name(name, true).is_err(), "{name}");
            assert!(check_name(name, false).is_ok(), "{name}");
        }
        for name in ["console.bin", "common.szs", "com10", "a/.hidden"] {
            assert!(check_name(name, true).is_ok(), "{name}");
        }
    }
}
