//! Which files a table is for, and what it calls them.

use std::path::{Path, PathBuf};

use crate::files::with_slashes;
use crate::format::entries;
use crate::size_table::SizeTable;
use crate::zstd;

const TABLE_FOLDER: &str = "System/Resource";

/// Where Breath of the Wild's DLC is: in a Wii U mod, in Wii U dumps, and on the Switch.
const DLC_FOLDERS: [&[&str]; 4] = [
    &["aoc", "0010"],
    &["aoc", "content", "0010"],
    &["dlc", "content", "0010"],
    &["01007EF00011F001", "romfs"],
];
const DLC_PREFIX: &str = "Aoc/0010/";

pub(super) fn is_table(name: &Path) -> bool {
    let own = name.file_name().and_then(|own| own.to_str()).unwrap_or_default();
    own.starts_with("ResourceSizeTable")
        && zstd::without_suffix(own).ends_with("sizetable")
        && name.parent().is_some_and(|folder| folder.ends_with(TABLE_FOLDER))
}

/// One of the game's files, as a table sees it.
pub(super) struct Located {
    /// From the folder that holds `System/`, or from the DLC's.
    path: String,
    is_dlc: bool,
}

impl Located {
    /// `None` if the file `name` is not in the game that has this `table`.
    pub fn of(table: &Path, name: &Path) -> Option<Self> {
        let root = table.ancestors().nth(3)?;
        if let Some((above, path)) = split_at_dlc(name)
            && root.starts_with(above)
        {
            return Some(Self { path: with_slashes(&path), is_dlc: true });
        }
        Some(Self { path: with_slashes(name.strip_prefix(root).ok()?), is_dlc: false })
    }

    /// The key of this file, or of a `member` at any depth in it, whose outermost stream is `stream`.
    pub fn key(&self, member: Option<&str>, stream: Option<&str>, entries: &SizeTable) -> String {
        let plain = canonical(member.unwrap_or(&self.path), stream);
        let in_dlc = self.is_dlc.then(|| format!("{DLC_PREFIX}{plain}"));
        in_dlc.filter(|key| entries.get(key).is_some()).unwrap_or(plain)
    }

    /// The key of this file, if the game does not have it.
    pub fn key_of_new(&self, stream: Option<&str>) -> String {
        let prefix = if self.is_dlc { DLC_PREFIX } else { "" };
        format!("{prefix}{}", canonical(&self.path, stream))
    }
}

/// The folder that holds the DLC's, and the path in that.
fn split_at_dlc(name: &Path) -> Option<(PathBuf, PathBuf)> {
    let parts: Vec<_> = name.iter().collect();
    (0..parts.len()).find_map(|at| {
        let (above, rest) = parts.split_at(at);
        let folder = DLC_FOLDERS.iter().find(|folder| {
            rest.len() > folder.len()
                && folder.iter().zip(rest).all(|(wanted, part)| part.eq_ignore_ascii_case(wanted))
        })?;
        Some((above.iter().collect(), rest[folder.len()..].iter().collect()))
    })
}

/// A `path` without what says that the file is compressed: a last `.zs`, or Yaz0's `s`.
fn canonical(path: &str, stream: Option<&str>) -> String {
    if stream == Some(entries::yaz0::FORMAT.name())
        && let Some(extension) = extension(path).strip_prefix('s')
    {
        return format!("{}{extension}", &path[..path.len() - extension.len() - 1]);
    }
    zstd::without_suffix(path).into()
}

/// Empty if there is none.
pub(super) fn extension(key: &str) -> &str {
    let last = key.rsplit_once('.').map(|(_, extension)| extension);
    last.filter(|extension| !extension.contains('/')).unwrap_or_default()
}
