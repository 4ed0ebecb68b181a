//! The resource size table of a Wii U or Switch game.

mod cautions;
mod census;
mod keys;

use std::path::Path;

use self::census::Census;
use self::keys::Located;
use super::{FollowUp, GameTable, Update};
use crate::problem::{At, Problem};
use crate::size_table::{SizeTable, rule};
use crate::tree::report::Report;
use crate::tree::sizes::{Measured, SizeChange};

pub(super) const FOLLOW_UP: FollowUp = FollowUp {
    is_table: |_, name| keys::is_table(name),
    is_needed_by: |table, name| Located::of(table, name).is_some(),
    update,
    review: cautions::review,
};

/// A table that is being updated.
struct Entries {
    /// The game's own. Margins are added to this one's entries, or they would grow with each run.
    original: SizeTable,
    /// What the user has left, with the entries raised so far.
    current: SizeTable,
}

fn update(
    update: &Update<'_>,
    table: &GameTable<'_>,
    report: &mut Report,
) -> Result<Vec<u8>, Problem> {
    let is_edited = table.content != table.original;
    if !is_edited && update.dependents(table.name).next().is_none() {
        return Ok(table.content.into());
    }
    let path = if is_edited { update.tree } else { &update.context.game.root }.join(table.name);
    let current = match SizeTable::parse(table.content) {
        Ok(current) => current,
        Err(error) if error.is_out_of_memory() => return Err(error).at(&path),
        Err(error) => {
            let error = table.closed.map_or(error, |reason| reason.clone().into_error());
            report.warn(&path, cautions::unreadable(&error));
            return Ok(table.content.into());
        }
    };
    let original = is_edited.then(|| SizeTable::parse(table.original).ok()).flatten();
    let mut entries = Entries { original: original.unwrap_or_else(|| current.clone()), current };

    let mut added = Vec::new();
    for (key, change) in keyed_changes(update, table.name, &entries.original) {
        match change.old {
            Some(old) if old.has_content_of(change.new) => {}
            Some(old) => entries.edit(&key, old.sizes.decoded, change.new.sizes.decoded),
            None => added.push((key, change.new)),
        }
    }
    if !added.is_empty() {
        let keys = added.iter().map(|(key, _)| key.as_str());
        let census = Census::take(update.context, table.name, &entries.original, keys)?;
        for (key, new) in &added {
            entries.add(key, *new, &census);
        }
    }
    entries.into_bytes(table).at(&path)
}

/// All that has changed in the files of a `table`, at any depth, each with its key there.
fn keyed_changes<'a>(
    update: &Update<'a>,
    table: &Path,
    entries: &SizeTable,
) -> Vec<(String, &'a SizeChange)> {
    let mut all = Vec::new();
    for file in update.changed {
        let Some(located) = Located::of(table, &file.name) else { continue };
        for change in &file.sizes {
            let key = match (change.member.as_deref(), change.old) {
                (None, None) => located.key_of_new(change.stream),
                (member, _) => located.key(member, change.stream, entries),
            };
            all.push((key, change));
        }
    }
    all
}

impl Entries {
    /// A file without an entry gets none, since entries that do not belong have crashed games.
    fn edit(&mut self, key: &str, old_size: u64, new_size: u64) {
        if self.current.get(key).is_some() {
            let value = self.original.get(key).unwrap_or(0);
            self.current.raise(key, rule::edited(value, old_size, new_size));
        }
    }

    fn add(&mut self, key: &str, new: Measured, census: &Census) {
        let size = new.sizes.decoded;
        match census.files_with(key) {
            [] if self.current.get(key).is_some() || !census.is_unlisted_type(key) => {
                self.current.raise(key, rule::fresh(size));
            }
            olds if olds.iter().any(|old| old.has_content_of(new)) => {}
            olds => olds.iter().for_each(|old| self.edit(key, old.sizes.decoded, size)),
        }
    }

    /// A `table` may list itself, and is then a changed file once it has grown.
    fn into_bytes(mut self, table: &GameTable<'_>) -> Result<Vec<u8>, crate::Error> {
        let bytes = self.current.to_bytes()?;
        let own =
            Located::of(table.name, table.name).filter(|_| bytes.len() > table.original.len());
        let Some(own) = own else { return Ok(bytes) };
        let key = own.key(None, table.stream, &self.original);
        self.edit(&key, table.original.len() as u64, bytes.len() as u64);
        self.current.to_bytes()
    }
}
