//! The overlay tables in a folder from ndstool.

use std::collections::HashMap;
use std::path::Path;

use super::{FollowUp, GameTable, Update};
use crate::ds_code::Code;
use crate::ds_code::overlay_table::{self, Overlay};
use crate::files::Bytes;
use crate::problem::{At, Problem};
use crate::tree::ndstool;
use crate::tree::report::Report;
use crate::tree::survey::Game;

pub(super) const FOLLOW_UP: FollowUp = FollowUp {
    is_table: ndstool::is_overlay_table,
    is_needed_by: ndstool::is_overlay_beside,
    update,
    review: |_, _| (),
};

fn update(
    update: &Update<'_>,
    table: &GameTable<'_>,
    report: &mut Report,
) -> Result<Vec<u8>, Problem> {
    let changes = update.dependents(table.name).flat_map(|file| &file.sizes);
    let changed: HashMap<_, _> = changes.map(|change| (&change.name, change.new.sizes)).collect();
    let edited_rows = overlay_table::edited_rows(table.content, table.original);
    let mut overlays = HashMap::new();
    for (id, _) in overlay_table::files(table.content) {
        let name = ndstool::overlay_beside(table.name, id);
        if let Some(&sizes) = changed.get(&name) {
            overlays.insert(id, Overlay { sizes, is_changed: true });
        } else if edited_rows.contains(&id) {
            overlays.extend(unchanged(&update.context.game, &name)?.map(|overlay| (id, overlay)));
        }
    }
    let path = update.tree.join(table.name);
    let updated = overlay_table::update(table.content, table.original, &overlays).at(&path)?;
    report.warn_each(&path, updated.warnings);
    if let Some(id) = overlay_table::lost_rows(table.content, table.original).next() {
        report.warn(&path, format!("file {id} has lost its row, so the game cannot load it"));
    }
    Ok(updated.table)
}

/// The `game`'s own file `name`, if that is an overlay.
fn unchanged(game: &Game, name: &Path) -> Result<Option<Overlay>, Problem> {
    let Some(&storage) = game.code.get(name) else { return Ok(None) };
    let path = game.root.join(name);
    let (bytes, _) = Bytes::read(&path).at(&path)?;
    let sizes = Code { bytes: &bytes, storage }.sizes_of_replacement(&bytes).at(&path)?;
    Ok(Some(Overlay { sizes, is_changed: false }))
}
