//! One input's turn: what a tool may print and write while it works on it.

use std::borrow::Cow;
use std::fs::Metadata;
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde::Serialize;

use super::destination::Destination;
use super::job::Job;
use crate::cli::io::console::{Console, Importance, Report};
use crate::cli::io::failure::Failure;
use crate::cli::io::input::Input;
use crate::cli::io::json;
use crate::cli::io::output::{self, Content};
use crate::files::{FileId, Outputs};
use crate::parallel::{ThreadBudget, Turn};

/// Standard output that a task may hold while earlier ones are still at work.
const MAX_HELD: usize = 4 << 20;
/// The same, for a finished task, of which there may be many.
const MAX_LEFT: usize = 64 << 10;

/// What all of a run's tasks have in common.
pub struct Shared<'a> {
    pub console: &'a Console<'a>,
    pub outputs: Outputs<'a>,
    pub destination: &'a Destination,
    pub stdout_id: Option<FileId>,
    pub threads: &'a ThreadBudget,
}

pub struct Task<'a> {
    shared: &'a Shared<'a>,
    job: &'a Job,
    turn: &'a Turn<'a>,
    report: Report,
    metadata: Option<Metadata>,
    pub progress: Progress<'a>,
}

/// How much of one input has been dealt with.
#[derive(Clone)]
pub struct Progress<'a> {
    console: &'a Console<'a>,
    done: std::sync::Arc<AtomicU64>,
}

impl Progress<'_> {
    pub fn advance(&self, bytes: usize) {
        self.done.fetch_add(bytes as u64, Relaxed);
        self.console.advance(bytes as u64);
    }

    pub fn reach(&self, position: u64) {
        self.console.advance(position.saturating_sub(self.done.fetch_max(position, Relaxed)));
    }
}

impl<'a> Task<'a> {
    pub fn new(shared: &'a Shared<'a>, job: &'a Job, turn: &'a Turn<'a>) -> Self {
        let progress = Progress { console: shared.console, done: Default::default() };
        Self { shared, job, turn, report: Report::default(), metadata: None, progress }
    }

    /// Opens the input. `None` for a walked file that is the run's own standard output.
    pub(super) fn open(&mut self, is_folder: bool) -> Result<Option<Input>, Failure> {
        let (job, shared) = (self.job, self.shared);
        self.check_stdout()?;
        if let Some(problem) = &job.problem {
            return Err(problem.clone().into());
        }
        if job.output.is_none() && shared.stdout_id.is_some() && job.id() == shared.stdout_id {
            let refusal = String::from("this input is also standard output");
            return if job.is_walked { Ok(None) } else { Err(refusal.into()) };
        }
        let mut input = if is_folder { Input::empty() } else { Input::open(job.path.as_deref())? };
        self.metadata = input.metadata.take();
        Ok(Some(input))
    }

    /// Refuses an output file that exists and may not be replaced.
    pub(super) fn check_output(&self) -> Result<(), Failure> {
        self.output().map_or(Ok(()), |file| output::check(&self.shared.outputs, file))
    }

    pub(super) fn finish(self) -> Report {
        if self.report.stdout.len() > MAX_LEFT {
            self.turn.wait(0);
        }
        self.report
    }

    /// The input's name in JSON.
    pub fn file(&self) -> Cow<'a, str> {
        self.job.path.as_deref().map_or("-".into(), Path::to_string_lossy)
    }

    pub fn is_walked(&self) -> bool {
        self.job.is_walked
    }

    /// The file or folder to write, unless it is standard output.
    pub fn output(&self) -> Option<&'a Path> {
        self.job.output.as_deref()
    }

    pub fn destination(&self) -> &'a Destination {
        self.shared.destination
    }

    pub fn threads(&self) -> &'a ThreadBudget {
        self.shared.threads
    }

    /// The input's path, unless it is standard input.
    pub fn path(&self) -> Option<&'a Path> {
        self.job.path.as_deref()
    }

    /// The input's path below the directory that was walked, or else its name.
    pub fn relative_path(&self) -> &'a Path {
        &self.job.relative
    }

    /// What its outputs take after, and the rules for them.
    pub(super) fn output_rules(&self) -> (Option<Metadata>, &'a Outputs<'a>) {
        (self.metadata.clone(), &self.shared.outputs)
    }

    /// Passes on a message that already names what it is about.
    pub fn relay(&mut self, importance: Importance, message: String) {
        self.report.messages.push((importance, message));
    }

    fn say(&mut self, importance: Importance, message: &str) {
        let name = if self.job.path.is_some() { self.file() } else { "stdin".into() };
        self.relay(importance, format!("{name}: {message}"));
    }

    /// Says something under `-v`.
    pub fn detail(&mut self, message: &str) {
        self.say(Importance::Detail, message);
    }

    pub fn warn(&mut self, message: &str) {
        self.say(Importance::Warning, &format!("warning: {message}"));
    }

    /// Reports a failure, which makes the exit status 1. The task may go on.
    pub fn fail(&mut self, failure: Failure) {
        if let Some(message) = failure.message() {
            self.say(Importance::Error, &message);
        }
    }

    /// Whether JSON for a person would be read by one.
    pub fn prints_to_terminal(&self) -> bool {
        self.output().is_none() && self.shared.console.stdout_is_terminal
    }

    /// Prints each of `values` as a line of JSON.
    pub fn print_lines(
        &mut self,
        values: impl IntoIterator<Item: Serialize>,
    ) -> Result<(), Failure> {
        let result = json::write(&mut *self, values, false);
        self.check_stdout().and(result.map_err(Failure::from))
    }

    /// Writes the input's one result to wherever it goes.
    pub fn write_output(&mut self, content: Content) -> Result<(), Failure> {
        let Some(path) = self.output() else {
            let result = content(self);
            return self.check_stdout().and(result);
        };
        if let (Destination::Directory(_), Some(parent)) = (self.destination(), path.parent()) {
            std::fs::create_dir_all(parent).map_err(|error| Failure::writing(parent, &error))?;
        }
        output::write(&self.shared.outputs, path, self.metadata.as_ref(), content)?;
        let unasked = *self.destination() == Destination::Beside { unasked: true };
        let importance = if unasked { Importance::Warning } else { Importance::Detail };
        self.say(importance, &format!("wrote {}", path.display()));
        Ok(())
    }

    /// Writes one of the input's many results.
    pub fn write_file(&mut self, path: &Path, content: Content) -> Result<(), Failure> {
        output::check(&self.shared.outputs, path)?;
        output::write(&self.shared.outputs, path, self.metadata.as_ref(), content)?;
        self.detail(&format!("wrote {}", path.display()));
        Ok(())
    }

    fn check_stdout(&self) -> Result<(), Failure> {
        if self.shared.console.is_pointless() { Err(Failure::Stdout) } else { Ok(()) }
    }
}

/// Standard output, in the task's turn.
impl Write for Task<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.turn.has_come() && self.report.stdout.len() + bytes.len() <= MAX_HELD {
            self.report.stdout.extend_from_slice(bytes);
            return Ok(bytes.len());
        }
        self.turn.wait(0);
        let console = self.shared.console;
        console.write_stdout(&std::mem::take(&mut self.report.stdout));
        console.write_stdout(bytes);
        self.check_stdout().map(|()| bytes.len()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
