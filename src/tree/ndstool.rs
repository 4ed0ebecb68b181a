//! A DS game that ndstool has taken apart: a folder with an overlay table beside `overlay/`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::survey::Game;
use crate::ds_code::{self, ARM7_TABLE_FILE, ARM9_FILE, ARM9_TABLE_FILE, Storage, overlay_table};
use crate::files::Bytes;

const TABLES: [&str; 2] = [ARM9_TABLE_FILE, ARM7_TABLE_FILE];

/// Whether the `game`'s file `name` is such a folder's overlay table.
pub(super) fn is_overlay_table(game: &Game, name: &Path) -> bool {
    TABLES.iter().any(|table| name.ends_with(table)) && game.code.contains_key(name)
}

/// Where the overlay with this file id is, beside the table `name`.
pub(super) fn overlay_beside(name: &Path, id: u64) -> PathBuf {
    name.with_file_name(ds_code::OVERLAY_FOLDER).join(ds_code::overlay_name(id))
}

/// Whether `name` lies where the overlays of this `table` do.
pub(super) fn is_overlay_beside(table: &Path, name: &Path) -> bool {
    name.parent() == Some(&table.with_file_name(ds_code::OVERLAY_FOLDER))
}

/// How the code is stored in each such folder of the game at `root`, which has these `directories`.
pub(super) fn code_of(root: &Path, directories: &[PathBuf]) -> HashMap<PathBuf, Storage> {
    let overlay_folders = directories.iter().filter(|name| name.ends_with(ds_code::OVERLAY_FOLDER));
    overlay_folders
        .filter_map(|name| name.parent())
        .flat_map(|folder| code_in(root, folder))
        .collect()
}

/// A file that cannot be read says nothing here, and fails when its own turn comes.
fn code_in(root: &Path, folder: &Path) -> Vec<(PathBuf, Storage)> {
    let read = |name: &Path| Bytes::if_regular(&root.join(name));
    let mut code = Vec::new();
    for name in TABLES.map(|table| folder.join(table)) {
        let Some(table) = read(&name) else { continue };
        let files = overlay_table::files(&table);
        code.extend(files.map(|(id, storage)| (overlay_beside(&name, id), storage)));
        code.push((name, Storage::Plain));
    }
    if !code.is_empty() {
        let name = folder.join(ARM9_FILE);
        let storage = read(&name).and_then(|file| Storage::of_arm9(&file, None));
        code.extend(storage.map(|storage| (name, storage)));
    }
    code
}
