//! Packs a table that a follow-up keeps in line with other files.

use super::{OriginalFile, Outcome, Packer, Unwrapped};
use crate::archive::Trust;
use crate::files::{Bytes, Data};
use crate::problem::{At, Problem};
use crate::tree::follow_up::Update;
use crate::tree::report::{ChangeKind, Report};
use crate::tree::sizes::Sizes;

impl Packer<'_> {
    /// The update starts from the user's table if the tree has one, and else from the original.
    pub(super) fn pack_table(
        &self,
        original: OriginalFile<'_>,
        is_in_tree: bool,
        update: Update<'_>,
        report: &mut Report,
    ) -> Result<Outcome, Problem> {
        let OriginalFile { name, bytes, place } = original;
        let path = self.root.join(name);
        let layers = self.context.open_original(bytes, place).at(&path)?;
        let updated = if is_in_tree {
            let (edited, _) = Bytes::read(&path).at(&path)?;
            update.apply(name, self.context.open_edited(&edited, Trust::None).at(&path)?.content())
        } else {
            update.apply(name, layers.content())
        };
        let table = match updated.at(&path)? {
            Some(table) => table,
            None if is_in_tree => return self.pack_file(original, report),
            None => return Ok(Outcome::Unchanged),
        };
        if table == layers.content() {
            return Ok(Outcome::Unchanged);
        }
        report.change(name, ChangeKind::Modified, place.is_member());
        let sizes = Sizes::unopened(table.len() as u64);
        let content = Unwrapped::file(Data::Held(table), sizes);
        self.wrap(name, content, &layers, layers.stream_count(), report).map(Outcome::Packed)
    }
}
