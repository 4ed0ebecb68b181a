//! The folder that a run fills, kept apart from the trees that it reads.

use std::fs::Metadata;
use std::path::Path;

use super::report::Report;
use crate::files::{Bytes, Data, Failed, Outputs, Stage, lies_within};
use crate::problem::{Cause, Problem, Refusal};

pub(super) struct Target<'a> {
    pub stage: Stage,
    path: &'a Path,
    /// Whether it was there before, so that files in it may be in the way.
    exists: bool,
    force: bool,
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

    /// Refuses, before the work, a file or archive's folder that may not be written.
    pub fn check(&self, name: &Path) -> Result<(), Cause> {
        if !self.exists {
            return Ok(());
        }
        let path = self.path.join(name);
        if let Some(input) = self.inputs.iter().find(|input| lies_within(input, &path)) {
            return Err(Refusal::HoldsInput(input.into()).of(&path));
        }
        if !self.force && path.symlink_metadata().is_ok() {
            return Err(Refusal::Exists.of(&path));
        }
        check_outside(&path, &self.inputs)
    }

    fn prepare(&self, name: &Path) -> Result<(), Cause> {
        self.check(name)?;
        self.make_directory(name.parent().unwrap_or("".as_ref()))
    }

    /// Writes a copy of the `input`, whose `bytes` these are.
    pub fn write_copy(&self, name: &Path, bytes: &[u8], input: &Metadata) -> Result<(), Cause> {
        self.prepare(name)?;
        self.stage.file(name, bytes, Some(input))
    }

    /// Writes what is to replace the `original`.
    pub fn write_edited(&self, name: &Path, data: &Data, original: &Metadata) -> Result<(), Cause> {
        self.prepare(name)?;
        if let Data::Spilled(file) = data {
            return self.stage.adopt(name, file);
        }
        data.location().with_bytes(|bytes| self.stage.edited_file(name, bytes, original))?
    }

    /// Warns if an earlier run left an edited `name`, which now is the `original` again.
    pub fn warn_if_stale(&self, name: &Path, original: &[u8], report: &mut Report) {
        let path = self.path.join(name);
        if self.exists
            && path.is_file()
            && Bytes::read(&path).is_ok_and(|(left, _)| *left != *original)
        {
            report.warn(&path, "it is left from before, and the tree no longer has its changes");
        }
    }

    /// The last phase: moves all that was written into place.
    pub fn commit(self, report: &mut Report) {
        let failures = self.stage.commit(&Outputs::new(self.force, &|_| false));
        for Failed { name, cause } in failures {
            report.done.retain(|done| !name.starts_with(done) && !done.starts_with(&name));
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
