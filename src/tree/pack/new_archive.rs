//! Packs a new folder as an edit of the neighbour that it differs least from. So the members of a
//! copied or renamed archive get their streams back too.

use std::path::Path;

use super::{Goal, NewFile, OriginalFile, Outcome, Packer};
use crate::archive::{self, BuildOptions, Contents, Layers};
use crate::files::{Data, Kind, Walk, litter};
use crate::problem::{At, Cause, Opening, Problem};
use crate::tree::neighbours::Neighbour;
use crate::tree::report::Report;

impl Packer<'_> {
    pub(super) fn add_archive(
        &self,
        new: NewFile<'_, '_>,
        report: &mut Report,
    ) -> Result<Outcome, Problem> {
        let NewFile { name, own_name, neighbours, .. } = new;
        let path = self.root.join(name);
        let candidates = neighbours.archives_like(own_name, &path, self.context)?;
        let model = self.closest(new, &candidates).ok_or(Cause::FolderForPlainFile).at(&path)?;

        let (outcome, mut own) = Report::of(|own| self.pack_like(new, model, own));
        // How it differs from its neighbour is no change to the game.
        own.changes.clear();
        report.append(own);
        let format = model.archive.map_or("", |(format, _)| format.layout().title);
        let like = model.file.name.display();
        report.note(&path, format!("packed like {like} ({format} archive, {})", model.streams));
        outcome
    }

    /// Of `candidates`, the first that the new folder has the fewest changes to.
    fn closest<'n, 'a>(
        &self,
        new: NewFile<'_, '_>,
        candidates: &[&'n Neighbour<'a>],
    ) -> Option<&'n Neighbour<'a>> {
        if let [only] = candidates {
            return Some(only);
        }
        let lister = Packer { goal: Goal::List, ..*self };
        let mut closest: Option<(usize, &Neighbour<'_>)> = None;
        for &candidate in candidates {
            let (outcome, report) = Report::of(|own| lister.pack_like(new, candidate, own));
            let count = if outcome.is_ok() { report.changes.len() } else { usize::MAX };
            if closest.is_none_or(|(fewest, _)| count < fewest) {
                closest = Some((count, candidate));
            }
            if count == 0 {
                break;
            }
        }
        closest.map(|(_, candidate)| candidate)
    }

    /// Packs the new folder as if `model` were its original.
    fn pack_like(
        &self,
        new: NewFile<'_, '_>,
        model: &Neighbour<'_>,
        report: &mut Report,
    ) -> Result<Outcome, Problem> {
        let NewFile { name, neighbours, .. } = new;
        let path = self.root.join(name);
        neighbours.with_bytes(model.file, self.context, |bytes, context| {
            // The model's sizes are not this file's old ones.
            let packer = Packer { context, measurer: None, ..*self };
            let place = neighbours.place;
            let layers = context.open_original(bytes, place).at(&path)?;
            let renamed = packer.with_root_of(&path, &layers).at(&path)?;
            // Packing opens it again, and needs the memory.
            drop(layers);

            let bytes = renamed.as_deref().unwrap_or(bytes);
            match packer.pack_archive(OriginalFile { name, bytes, place }, report)? {
                Outcome::Unchanged => Ok(Outcome::Packed(Data::Held(bytes.into()))),
                outcome => Ok(outcome),
            }
        })
    }

    /// The `model`, with the root that `folder` has, if its format names one and that differs.
    fn with_root_of(&self, folder: &Path, model: &Layers<'_>) -> Result<Option<Vec<u8>>, Cause> {
        let Opening::Opened(archive) = model.archive()? else { return Ok(None) };
        let old_root =
            archive.directories.first().filter(|_| archive.format.layout().has_named_root);
        let Some(old_root) = old_root.filter(|root| !folder.join(root).exists()) else {
            return Ok(None);
        };
        let mut entries = Walk::new(folder)?.flatten().filter(|entry| entry.depth() == 0);
        let Some(root) = entries
            .find(|entry| entry.kind() == Ok(Kind::Directory) && !litter::is_litter(entry.path()))
        else {
            return Ok(None);
        };

        let mut contents = Contents::from(&archive);
        let files = contents.files.iter_mut().map(|(name, _)| name);
        for name in files.chain(&mut contents.directories) {
            *name = name.replacen(old_root, &root.file_name().to_string_lossy(), 1);
        }
        let options = BuildOptions { little_endian: !archive.is_big_endian, dot_root: false };
        let renamed = archive::build(archive.format, &contents, &options)?.bytes;
        if model.stream_count() == 0 || matches!(self.goal, Goal::List) {
            return Ok(Some(renamed));
        }
        let context = self.context.shared.for_encoding();
        Ok(Some(model.wrap(&renamed, model.stream_count(), 1, context)?.bytes))
    }
}
