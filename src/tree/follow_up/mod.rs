//! The third phase: brings along the game's tables that depend on its other files.
//!
//! A table is packed after those, with their sizes, and is then a change like any other. The tables
//! inside a container, such as a ROM's, are left to its writer.

mod overlays;
mod size_table;

use std::path::Path;

use super::context::Context;
use super::options::Options;
use super::report::Report;
use super::sizes::ChangedFile;
use super::survey::Game;
use crate::problem::{Closed, Problem};

/// The follow-ups that a run has. Each is a module beside this one, and is listed here.
pub(super) fn chosen(options: &Options) -> &'static [FollowUp] {
    if options.no_size_table {
        &[overlays::FOLLOW_UP]
    } else {
        &[overlays::FOLLOW_UP, size_table::FOLLOW_UP]
    }
}

/// One kind of table.
pub(super) struct FollowUp {
    /// Whether the game's file of this name is one.
    is_table: fn(&Game, &Path) -> bool,
    /// Given its name and a changed file's, whether the game would not load that file without it.
    pub is_needed_by: fn(&Path, &Path) -> bool,
    /// Gives its new content.
    update: fn(&Update<'_>, &GameTable<'_>, &mut Report) -> Result<Vec<u8>, Problem>,
    /// Warns of the changes that no update makes safe, whether the game has such tables or not.
    review: fn(&Update<'_>, &mut Report),
}

/// One of the game's tables, without the streams around it.
pub(super) struct GameTable<'a> {
    pub name: &'a Path,
    /// The format of the outermost of those.
    pub stream: Option<&'static str>,
    /// Why one of them is still on, if it is.
    pub closed: Option<&'a Closed>,
    /// As the user has left it.
    pub content: &'a [u8],
    pub original: &'a [u8],
}

/// A follow-up, with all that has changed in the game.
#[derive(Clone, Copy)]
pub(super) struct Update<'a> {
    pub follow_up: &'a FollowUp,
    pub context: &'a Context<'a>,
    pub tree: &'a Path,
    pub changed: &'a [ChangedFile],
}

impl Context<'_> {
    /// The follow-up whose table the game's file `name` is.
    pub fn follow_up_for(&self, name: &Path) -> Option<&'static FollowUp> {
        self.follow_ups.iter().find(|follow_up| (follow_up.is_table)(&self.game, name))
    }
}

impl<'a> Update<'a> {
    pub fn apply(&self, table: &GameTable<'_>, report: &mut Report) -> Result<Vec<u8>, Problem> {
        (self.follow_up.update)(self, table, report)
    }

    pub fn review(&self, report: &mut Report) {
        (self.follow_up.review)(self, report);
    }

    /// The changed files that the game would not load without its `table`.
    pub fn dependents(&self, table: &Path) -> impl Iterator<Item = &'a ChangedFile> {
        self.changed.iter().filter(|file| (self.follow_up.is_needed_by)(table, &file.name))
    }
}

#[cfg(test)]
mod tests;
