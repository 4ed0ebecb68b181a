//! The folder that a run fills, kept apart from the trees that it reads.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::report::Report;
use crate::files::{Data, Failed, FileId, Kind, Origin, Outputs, Stage, lies_within, litter};
use crate::problem::{Cause, Problem, Refusal};

pub(super) struct Target<'a> {
    pub stage: Stage,
    pub path: &'a Path,
    /// Whether it was there before, so that files in it may be in the way.
    exists: bool,
    pub force: bool,
    /// The trees being read that lie inside it.
    inputs: Vec<&'a Path>,
}

impl<'a> Target<'a> {
    pub fn new(path: &'a Path, inputs: &[&'a Path], force: bool) -> Result<Self, Problem> {
        check_outside(path, inputs).map_err(Problem::of_output)?;
        Ok(Self {
            exists: path.exists(),
            inputs: inputs.iter().copied().filter(|input| lies_within(input, path)).collect(),
            stage: Stage::new(path).map_err(Problem::of_output)?,
            path,
            force,
        })
    }

    fn make_directory(&self, name: &Path) -> Result<(), Cause> {
        check_outside(&self.path.join(name), &self.inputs)?;
        self.stage.directory(name)
    }

    pub fn make_directories(
        &self,
        names: impl IntoIterator<Item: AsRef<Path>>,
    ) -> Result<(), Problem> {
        for name in names {
            self.make_directory(name.as_ref()).map_err(Problem::of_output)?;
        }
        Ok(())
    }

    pub fn make_parent_of(&self, name: &Path) -> Result<(), Cause> {
        self.make_directory(name.parent().unwrap_or("".as_ref()))
    }

    /// Whether it had something called `name` before the run.
    pub fn has(&self, name: &Path) -> bool {
        self.exists && self.path.join(name).symlink_metadata().is_ok()
    }

    /// Refuses a file or archive's folder that would touch what is being read.
    pub fn check_apart_from_inputs(&self, name: &Path) -> Result<(), Cause> {
        let path = self.path.join(name);
        if let Some(input) = self.inputs.iter().find(|input| lies_within(input, &path)) {
            return Err(Refusal::HoldsInput(input.into()).of(&path));
        }
        check_outside(&path, &self.inputs)
    }

    fn prepare(&self, name: &Path) -> Result<(), Cause> {
        self.check_apart_from_inputs(name)?;
        if !self.force && self.has(name) {
            return Err(Refusal::Exists.of(&self.path.join(name)));
        }
        self.make_parent_of(name)
    }

    /// Writes a copy of the `origin`, whose `bytes` these are.
    pub fn write_copy(&self, name: &Path, bytes: &[u8], origin: Origin<'_>) -> Result<(), Cause> {
        self.prepare(name)?;
        self.stage.file(name, bytes, origin)
    }

    /// Writes what is to replace its `origin`.
    pub fn write_edited(&self, name: &Path, data: &Data, origin: Origin<'_>) -> Result<(), Cause> {
        self.prepare(name)?;
        if let Data::Spilled(file) = data {
            return self.stage.adopt(name, file);
        }
        data.location().with_bytes(|bytes| self.stage.edited_file(name, bytes, origin))?
    }

    /// The files that it had before the run, without litter and the inputs' own.
    pub fn earlier_files(&self) -> Vec<PathBuf> {
        let others = litter::other_files(self.path, |entry| {
            self.inputs.iter().any(|input| FileId::is_same(input, entry.path()))
        });
        let files = others.iter().filter(|entry| entry.kind() == Ok(Kind::File));
        files.map(|file| file.name().into()).collect()
    }

    /// Whether it holds the game or the tree, and so is a folder for other things too.
    pub fn holds_input(&self) -> bool {
        !self.inputs.is_empty()
    }

    /// The last phase: moves all that was written into place.
    pub fn commit(self, report: &mut Report) {
        let failures = self.stage.commit(&Outputs::new(self.force, &|_| false));
        let failed: HashSet<_> = failures.iter().map(|failed| failed.name.as_path()).collect();
        let around_failed: HashSet<_> = failed.iter().flat_map(|name| name.ancestors()).collect();
        report.done.retain(|done| {
            !around_failed.contains(done.as_path())
                && !done.ancestors().any(|above| failed.contains(above))
        });
        for Failed { cause, .. } in failures {
            report.fail(Problem::of_output(cause));
        }
    }
}

fn check_outside(output: &Path, inputs: &[&Path]) -> Result<(), Cause> {
    match inputs.iter().find(|input| lies_within(output, input)) {
        Some(input) => Err(Refusal::InsideInput(input.into()).of(output)),
        None => Ok(()),
    }
}
