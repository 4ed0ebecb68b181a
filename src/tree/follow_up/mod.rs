//! The third phase: brings along the tables that depend on other files.
//!
//! It runs once in each archive, before that is written, and once for the game. A table is packed
//! after its siblings, with their sizes, and is then a change like any other.

use std::collections::BTreeMap;
use std::path::Path;

use super::context::Context;
use super::report::Report;
use super::sizes::SizeChange;
use crate::error::Result;

/// Every follow-up. Each is a file beside this one, and a row here.
pub(super) const ALL: &[FollowUp] = &[];

/// One kind of table.
pub(super) struct FollowUp {
    /// Whether a file is one, by its path in its archive or game.
    pub is_table: fn(&Path) -> bool,
    pub update: UpdateTable,
}

/// Given a table's path in the tree, its content and the changes, gives its new content, or `None`
/// if it is right as it is.
type UpdateTable = fn(&Path, &[u8], &[SizeChange]) -> Result<Option<Vec<u8>>>;

/// A table's follow-up, with all that has changed in its archive or game, at any depth.
#[derive(Clone, Copy)]
pub(super) struct Update<'a> {
    follow_up: &'a FollowUp,
    changes: &'a [SizeChange],
}

impl Update<'_> {
    pub fn apply(self, name: &Path, table: &[u8]) -> Result<Option<Vec<u8>>> {
        (self.follow_up.update)(name, table, self.changes)
    }
}

/// Which of the files of one archive or game are tables.
pub(super) struct Tables<'a> {
    context: &'a Context<'a>,
    /// By the files' numbers.
    follow_ups: BTreeMap<usize, &'a FollowUp>,
    removed: &'a [SizeChange],
}

impl Context<'_> {
    pub fn follow_up_for(&self, name: &Path) -> Option<&FollowUp> {
        self.follow_ups.iter().find(|follow_up| (follow_up.is_table)(name))
    }

    pub fn tables_among<'n>(&self, names: impl Iterator<Item = &'n Path>) -> Tables<'_> {
        let table = |(index, name)| Some((index, self.follow_up_for(name)?));
        Tables {
            context: self,
            follow_ups: names.enumerate().filter_map(table).collect(),
            removed: &[],
        }
    }
}

impl<'a> Tables<'a> {
    /// Has each update tell of the members that were `removed` too.
    pub fn knowing(self, removed: &'a [SizeChange]) -> Self {
        Self { removed, ..self }
    }

    pub fn is_empty(&self) -> bool {
        self.follow_ups.is_empty()
    }

    /// The result of `pack` for each of those `files`. The tables go last, each with an update made
    /// of the `sizes` in the results before it.
    pub fn pack_all<F: Sync, T: Send>(
        &self,
        files: &[F],
        report: &mut Report,
        pack: impl Fn(&F, Option<Update<'_>>, &mut Report) -> T + Sync,
        sizes: impl Fn(&T) -> &[SizeChange],
    ) -> Vec<T> {
        let is_other = |index: &usize| !self.follow_ups.contains_key(index);
        let others: Vec<_> = (0..files.len()).filter(is_other).collect();
        let mut results =
            self.context.each(&others, report, |&index, report| pack(&files[index], None, report));
        for (&index, &follow_up) in &self.follow_ups {
            let changes: Vec<_> =
                results.iter().flat_map(&sizes).chain(self.removed).cloned().collect();
            let update = Update { follow_up, changes: &changes };
            let (result, own) = Report::of(|own| pack(&files[index], Some(update), own));
            report.append(own);
            results.insert(index, result);
        }
        results
    }
}

#[cfg(test)]
mod tests;
