//! What the game has that is like the added files: files with their keys, and of their types.
//!
//! A key may be in any of the game's archives, so all of those are opened. Only a run that adds
//! something pays for that.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Mutex;

use super::keys::{Located, extension};
use crate::files::Bytes;
use crate::format;
use crate::parallel::{self, lock};
use crate::problem::{At, Cause, Problem};
use crate::size_table::SizeTable;
use crate::tree::context::{Context, FileContext, Place};
use crate::tree::sizes::Measured;
use crate::tree::survey::GameFile;

#[derive(Default)]
pub(super) struct Census {
    /// The game's files and members that have one of the keys. Many are the same.
    files: HashMap<String, Vec<Measured>>,
    /// For each of the keys' extensions that the game has files of, whether any has an entry.
    is_listed: HashMap<String, bool>,
}

impl Census {
    /// Looks for these `keys` in the files of the `table`, whose `entries` these are.
    pub fn take<'a>(
        context: &Context<'_>,
        table: &Path,
        entries: &SizeTable,
        keys: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<Self, Problem> {
        let extensions = keys.clone().map(extension).collect();
        let search = Search { keys: keys.collect(), extensions, entries, found: Mutex::default() };
        let search_file = |GameFile { name, path, size }: &GameFile| {
            let Some(located) = Located::of(table, name) else { return Ok(()) };
            let (bytes, _) = Bytes::read(path).at(path)?;
            let context = context.for_look_at(path, *size);
            search.look_at(&context, &located, None, &bytes, Place::LOOSE).at(path)
        };
        let outcomes = parallel::map(context.run.threads, &context.game.files, search_file);
        outcomes.into_iter().collect::<Result<(), _>>()?;
        Ok(std::mem::take(&mut lock(&search.found)))
    }

    pub fn files_with(&self, key: &str) -> &[Measured] {
        self.files.get(key).map_or(&[], Vec::as_slice)
    }

    /// Whether the game has files with the extension of `key`, and lists none of them.
    pub fn is_unlisted_type(&self, key: &str) -> bool {
        self.is_listed.get(extension(key)) == Some(&false)
    }
}

struct Search<'a> {
    keys: HashSet<&'a str>,
    extensions: HashSet<&'a str>,
    entries: &'a SizeTable,
    found: Mutex<Census>,
}

impl Search<'_> {
    /// Counts the file that is `located`, or a `member` in it, and all that is in that.
    fn look_at(
        &self,
        context: &FileContext<'_>,
        located: &Located,
        member: Option<&str>,
        bytes: &[u8],
        place: Place,
    ) -> Result<(), Cause> {
        let stream = format::by_magic(bytes).map(format::Format::name);
        let key = located.key(member, stream, self.entries);
        if self.extensions.contains(extension(&key)) {
            let is_listed = self.entries.get(&key).is_some();
            *lock(&self.found).is_listed.entry(extension(&key).into()).or_default() |= is_listed;
        }
        let is_wanted = self.keys.contains(key.as_str());
        if !is_wanted && !context.is_archive(bytes) {
            return Ok(());
        }
        let layers = context.open_original(bytes, place)?;
        if is_wanted {
            let measured = Measured::of(&layers);
            lock(&self.found).files.entry(key).or_default().push(measured);
        }
        let Some((archive, place)) = context.archive_in(&layers)? else { return Ok(()) };
        for member in &archive.members {
            self.look_at(context, located, Some(&member.name), member.data, place)?;
        }
        Ok(())
    }
}
