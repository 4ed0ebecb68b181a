//! The third phase: brings along the game's tables that depend on its other files.
//!
//! A table is packed after those, with their sizes, and is then a change like any other. The tables
//! inside a container, such as a ROM's, are left to its writer.

mod overlays;

use std::path::Path;

use super::context::Context;
use super::report::Report;
use super::sizes::SizeChange;
use super::survey::Game;
use crate::problem::Problem;

/// Every follow-up. Each is a file beside this one, and a row here.
pub(super) const ALL: &[FollowUp] = &[overlays::FOLLOW_UP];

/// One kind of table.
pub(super) struct FollowUp {
    /// Whether the game's file of this name is one.
    is_table: fn(&Game, &Path) -> bool,
    /// Given its name and a changed file's, whether the game would not load that file without it.
    pub is_needed_by: fn(&Path, &Path) -> bool,
    /// Gives its new content.
    update: fn(&Update<'_>, &GameTable<'_>, &mut Report) -> Result<Vec<u8>, Problem>,
}

/// One of the game's tables, without the streams around it.
pub(super) struct GameTable<'a> {
    pub name: &'a Path,
    /// As the user has left it.
    pub content: &'a [u8],
    pub original: &'a [u8],
}

/// A table's follow-up, with all that has changed in the game, at any depth.
#[derive(Clone, Copy)]
pub(super) struct Update<'a> {
    pub follow_up: &'a FollowUp,
    pub game: &'a Game,
    pub tree: &'a Path,
    pub changes: &'a [SizeChange],
}

impl Context<'_> {
    /// The follow-up whose table the game's file `name` is.
    pub fn follow_up_for(&self, name: &Path) -> Option<&'static FollowUp> {
        self.follow_ups.iter().find(|follow_up| (follow_up.is_table)(&self.game, name))
    }
}

impl Update<'_> {
    pub fn apply(&self, table: &GameTable<'_>, report: &mut Report) -> Result<Vec<u8>, Problem> {
        (self.follow_up.update)(self, table, report)
    }
}

#[cfg(test)]
mod tests;
