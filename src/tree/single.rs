//! Makes one archive of a folder whose files are taken as they are.

use std::path::Path;

use super::context::{Context, Place, Run};
use super::folder::Members;
use super::pack::{Goal, Packer};
use super::report::Report;
use crate::archive::{self, Layers, Template};
use crate::files::{Data, Origin, Spill};
use crate::problem::{At, Problem};

/// The archive for `folder`, inside the streams of `layers` if there are any. `like` is where
/// the original lies.
pub(crate) fn pack_folder(
    run: Run<'_>,
    folder: &Path,
    like: &Path,
    template: Template<'_>,
    layers: Option<&Layers<'_>>,
    spill: Spill<'_>,
    report: &mut Report,
) -> Result<Data, Problem> {
    let original = template.original();
    let context = Context::without_game(run);
    let context = context.for_file(like, original.map_or(0, |archive| archive.bytes.len() as u64));
    let progress = |count| context.advance_repacking(count);
    let spill = Spill { origin: Origin { progress: Some(&progress), ..spill.origin }, ..spill };
    let packer = Packer {
        context: &context,
        root: folder,
        goal: Goal::Pack(spill),
        members: Members::AsStored,
        measurer: None,
    };
    let top = Path::new("");
    let gathered = packer.gather(top, original, Place::in_single(template.format()), report)?;
    if gathered.is_changed && original.is_some() {
        archive::check_editable(like).at(folder)?;
    }
    let archive = packer.assemble(top, template, gathered, spill, report)?;
    match layers {
        Some(layers) => packer.wrap(top, archive, layers, layers.stream_count(), report),
        None => Ok(archive.data),
    }
}
