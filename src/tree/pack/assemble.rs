//! Writes an archive whose members have been packed.

use std::io;
use std::path::Path;

use super::{FOLLOWS_EDITS, Outcome, Packer, Unwrapped};
use crate::archive::{Item, NewData, Plan, Template};
use crate::files::{Data, Spill};
use crate::problem::{At, Cause, Problem};
use crate::tree::report::{ChangeKind, Report};

/// An archive's new entries, each packed.
pub(in crate::tree) struct Gathered {
    pub(super) files: Vec<(String, Outcome)>,
    pub(super) directories: Vec<String>,
    pub is_changed: bool,
}

impl Gathered {
    /// `folder` is the archive's in the tree.
    fn items(&self, folder: &Path) -> Result<Vec<Item<'_>>, Problem> {
        let mut items = Vec::with_capacity(self.files.len());
        for (name, outcome) in &self.files {
            let new = match outcome {
                Outcome::Packed(data) => {
                    Some(NewData::read(data.location()).at(&folder.join(name))?.into())
                }
                Outcome::Unchanged | Outcome::Listed => None,
            };
            items.push(Item { name, new });
        }
        Ok(items)
    }
}

impl Packer<'_> {
    /// Writes the archive for the folder `name`, and reads it back.
    pub fn assemble(
        &self,
        name: &Path,
        template: Template<'_>,
        gathered: Gathered,
        spill: Spill<'_>,
        report: &mut Report,
    ) -> Result<Unwrapped, Problem> {
        let path = &self.path_of(name);
        let items = gathered.items(path)?;
        let plan = Plan::new(template, &items, &gathered.directories).at(path)?;
        let written = Data::written(plan.size, spill, |out| plan.write(out));
        let data = written.map_err(writing_archive).at(path)?;
        plan.verify(data.location()).map_err(writing_archive).at(path)?;
        self.report_plan(name, &plan, report);
        Ok(Unwrapped { data, alignment: plan.alignment })
    }

    /// Reports the members that writing that archive would change, without writing it.
    pub(super) fn report_dependents(
        &self,
        name: &Path,
        template: Template<'_>,
        gathered: &Gathered,
        report: &mut Report,
    ) -> Result<(), Problem> {
        let path = &self.path_of(name);
        let items = gathered.items(path)?;
        let plan = Plan::new(template, &items, &gathered.directories).at(path)?;
        self.report_plan(name, &plan, report);
        Ok(())
    }

    fn report_plan(&self, name: &Path, plan: &Plan<'_>, report: &mut Report) {
        let path = self.path_of(name);
        for (member, was_unchanged) in plan.rewritten() {
            if was_unchanged {
                report.change(&name.join(member), ChangeKind::Modified, true);
            }
            report.note(&path.join(member), FOLLOWS_EDITS);
        }
        report.warn_each(&path, &plan.warnings);
    }
}

pub(super) fn writing_archive(error: io::Error) -> Cause {
    Cause::of_io(error, Cause::WriteArchive)
}
