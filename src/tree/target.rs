//! The folder that a run fills, kept apart from the trees that it reads.

use std::path::Path;

use super::report::Report;
use crate::files::{Bytes, Outputs, Stage, lies_within};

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
    pub fn new(path: &'a Path, inputs: &[&'a Path], force: bool) -> Result<Self, String> {
        if let Some(input) = inputs.iter().find(|input| lies_within(path, input)) {
            return Err(inside(path, input));
        }
        let inputs = inputs.iter().copied().filter(|input| lies_within(input, path)).collect();
        Ok(Self { exists: path.exists(), stage: Stage::new(path)?, path, force, inputs })
    }

    fn check_apart(&self, name: &Path) -> Result<(), String> {
        let path = self.path.join(name);
        self.inputs
            .iter()
            .find(|input| lies_within(&path, input))
            .map_or(Ok(()), |input| Err(inside(&path, input)))
    }

    pub fn directory(&self, name: &Path) -> Result<(), String> {
        self.check_apart(name).and_then(|()| self.stage.directory(name))
    }

    /// Refuses, before the work, a file or archive's folder that may not be written.
    pub fn check(&self, name: &Path) -> Result<(), String> {
        if !self.exists {
            return Ok(());
        }
        let path = self.path.join(name);
        if let Some(input) = self.inputs.iter().find(|input| lies_within(input, &path)) {
            return Err(format!(
                "output {} is or holds {}, which is being read",
                path.display(),
                input.display()
            ));
        }
        if !self.force && path.symlink_metadata().is_ok() {
            return Err(format!("output {} exists (use -f to replace it)", path.display()));
        }
        self.check_apart(name)
    }

    /// Warns if an earlier run left an edited `name`, which now is the `original` again.
    pub fn warn_if_stale(&self, name: &Path, original: &[u8], report: &mut Report) {
        let path = self.path.join(name);
        if self.exists
            && path.is_file()
            && Bytes::read(&path).is_ok_and(|(left, _)| *left != *original)
        {
            report.warn(&path, ["it is left from before, and the tree no longer has its changes"]);
        }
    }

    pub fn commit(self, report: &mut Report) {
        let refused = self.stage.commit(&Outputs::new(self.force, &|_| false));
        report.done.retain(|done| {
            !refused.iter().any(|(name, _)| name.starts_with(done) || done.starts_with(name))
        });
        report.errors.extend(refused.into_iter().map(|(_, reason)| reason));
    }
}

fn inside(output: &Path, input: &Path) -> String {
    format!("output {} lies inside {}, which is being read", output.display(), input.display())
}
