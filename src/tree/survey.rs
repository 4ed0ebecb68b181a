//! The first phase: what files a game has.

use std::path::{Path, PathBuf};

use super::report::Report;
use crate::files::{Failed, Kind, Walk};
use crate::problem::{At, Cause, Problem};

/// A game's files and directories, by their paths from `root`.
#[derive(Default)]
pub(super) struct Game {
    pub root: PathBuf,
    pub directories: Vec<PathBuf>,
    pub files: Vec<GameFile>,
    /// The directories whose entries are not known.
    pub unreadable: Vec<PathBuf>,
}

pub(super) struct GameFile {
    pub name: PathBuf,
    pub size: u64,
}

impl Game {
    /// A file counts as a folder that holds only it.
    pub fn survey(source: &Path, report: &mut Report) -> Result<Self, Problem> {
        let metadata = source.metadata().at(source)?;
        if metadata.is_dir() {
            return Self::of_folder(source, report);
        }
        if !metadata.is_file() {
            return Err(Cause::NotRegularFile.at(source));
        }
        let name = source.file_name().unwrap_or_default().into();
        Ok(Self {
            root: source.parent().unwrap_or("".as_ref()).into(),
            files: vec![GameFile { name, size: metadata.len() }],
            ..Self::default()
        })
    }

    fn of_folder(root: &Path, report: &mut Report) -> Result<Self, Problem> {
        let mut game = Self { root: root.into(), ..Self::default() };
        for entry in Walk::new(root).at(root)? {
            let entry = match entry {
                Ok(entry) => entry,
                Err(Failed { name, cause }) => {
                    report.fail(cause.at(&root.join(&name)));
                    game.unreadable.push(name);
                    continue;
                }
            };
            let path = entry.path();
            match entry.kind() {
                Ok(Kind::Directory) => game.directories.push(entry.name().into()),
                Ok(Kind::File) => {
                    // A file that cannot be examined fails when it is read.
                    let size = path.metadata().map_or(0, |metadata| metadata.len());
                    game.files.push(GameFile { name: entry.name().into(), size });
                }
                Err(cause) => report.warn(path, format!("{cause}, and is left out")),
            }
        }
        Ok(game)
    }
}
