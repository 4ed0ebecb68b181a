//! Packs a table that a follow-up keeps in line with other files.

use super::{FOLLOWS_EDITS, OriginalFile, Outcome, Packer};
use crate::archive::{Layers, Trust};
use crate::files::{Bytes, Data};
use crate::problem::{At, Problem};
use crate::tree::follow_up::{GameTable, Update};
use crate::tree::report::{ChangeKind, Report};

impl Packer<'_> {
    /// The update starts from the user's table if the tree has one, and else from the original.
    pub fn pack_table(
        &self,
        original: OriginalFile<'_>,
        is_in_tree: bool,
        update: Update<'_>,
        report: &mut Report,
    ) -> Result<Outcome, Problem> {
        let OriginalFile { name, bytes, place } = original;
        let path = self.root.join(name);
        let layers = self.context.open_original(bytes, place).at(&path)?;
        let edited = is_in_tree.then(|| Bytes::read(&path)).transpose().at(&path)?;
        let edited = edited.as_ref().map(|(bytes, _)| &bytes[..]);
        // The user may have packed it already, unless the original shows that it has no stream.
        let packed = edited.filter(|_| layers.stream_count() > 0);
        let opened = packed.map(|bytes| self.context.open_edited(bytes, Trust::None));
        let opened = opened.transpose().at(&path)?;
        let content = opened.as_ref().map(Layers::content).or(edited).unwrap_or(layers.content());
        let table = GameTable {
            name,
            stream: layers.format_names().next(),
            closed: opened.as_ref().unwrap_or(&layers).closed(),
            content,
            original: layers.content(),
        };
        let table = update.apply(&table, report)?;
        if table == content {
            return if is_in_tree {
                self.pack_file(original, report)
            } else {
                Ok(Outcome::Unchanged)
            };
        }
        report.note(&path, FOLLOWS_EDITS);
        if table == layers.content() {
            return Ok(Outcome::Unchanged);
        }
        report.change(name, ChangeKind::Modified, place.is_member());
        let content = Data::Held(table).into();
        self.wrap(name, content, &layers, layers.stream_count(), report).map(Outcome::Packed)
    }
}
