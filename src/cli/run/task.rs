//! One input's turn: what a tool may print and write while it works on it.

use std::borrow::Cow;
use std::fs::Metadata;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde::Serialize;

use super::destination::Destination;
use super::job::Job;
use crate::cli::io::console::{Console, Importance, Message, Pending};
use crate::cli::io::failure::Failure;
use crate::cli::io::input::Input;
use crate::cli::io::json;
use crate::cli::io::output;
use crate::files::{Data, FileId, Outputs, directory_of};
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
    pending: Pending,
    metadata: Option<Metadata>,
    pub progress: InputProgress<'a>,
}

/// How much of one input has been dealt with.
#[derive(Clone)]
pub struct InputProgress<'a> {
    console: &'a Console<'a>,
    done: Arc<AtomicU64>,
}

impl InputProgress<'_> {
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
        let progress = InputProgress { console: shared.console, done: Default::default() };
        Self { shared, job, turn, pending: Pending::default(), metadata: None, progress }
    }

    /// Opens the input. `None` for a walked file that is the run's own standard output.
    pub(super) fn open(&mut self, is_folder: bool) -> Result<Option<Input>, Failure> {
        let job = self.job;
        let stdout = &self.shared.stdout_id;
        self.check_stdout()?;
        if let Some(failure) = &job.failure {
            return Err(failure.clone());
        }
        if job.output.is_none() && stdout.is_some() && job.id() == *stdout {
            if job.is_walked {
                return Ok(None);
            }
            return Err(Failure::refused("this input is also standard output"));
        }
        let mut input = if is_folder { Input::empty() } else { Input::open(job.path.as_deref())? };
        self.metadata = input.metadata.take();
        Ok(Some(input))
    }

    /// Refuses an output file that exists and may not be replaced.
    pub(super) fn check_output(&self) -> Result<(), Failure> {
        self.output().map_or(Ok(()), |file| output::check(&self.shared.outputs, file))
    }

    pub(super) fn finish(self) -> Pending {
        if self.pending.stdout.len() > MAX_LEFT {
            self.turn.wait(0);
        }
        self.pending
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

    /// The input's, for its outputs to take after.
    pub fn metadata(&self) -> Option<&Metadata> {
        self.metadata.as_ref()
    }

    pub fn outputs(&self) -> &'a Outputs<'a> {
        &self.shared.outputs
    }

    /// Passes on messages that already name what they are about.
    pub fn relay(&mut self, messages: impl IntoIterator<Item = Message>) {
        self.pending.messages.extend(messages);
    }

    fn say(&mut self, importance: Importance, text: &str) {
        let name = if self.job.path.is_some() { self.file() } else { "stdin".into() };
        self.relay([Message { importance, text: format!("{name}: {text}") }]);
    }

    /// Says something under `-v`.
    pub fn detail(&mut self, text: &str) {
        self.say(Importance::Detail, text);
    }

    pub fn warn(&mut self, text: &str) {
        self.say(Importance::Warning, &format!("warning: {text}"));
    }

    pub fn warn_each(&mut self, warnings: impl IntoIterator<Item: AsRef<str>>) {
        for warning in warnings {
            self.warn(warning.as_ref());
        }
    }

    /// Reports a failure, which makes the exit status 1. The task may go on.
    pub fn fail(&mut self, failure: Failure) {
        match failure {
            Failure::Stdout | Failure::OtherKind => {}
            Failure::Problem(problem) => self.relay([Message::error(problem)]),
            failure => self.say(Importance::Error, &failure.to_string()),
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

    /// Has `produce` write the input's one result to wherever it goes.
    pub fn write_output<T>(
        &mut self,
        produce: impl FnOnce(&mut (dyn Write + Send)) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let Some(path) = self.output() else {
            let produced = produce(self);
            self.check_stdout()?;
            return produced;
        };
        if let (Destination::Directory(_), Some(parent)) = (self.destination(), path.parent()) {
            output::make_directory(parent)?;
        }
        let produced = output::write(self.outputs(), path, self.metadata(), produce)?;
        self.say_written(path);
        Ok(produced)
    }

    /// The same for a result that is finished. If it lies beside the output, it is only renamed.
    pub fn write_data(&mut self, data: &Data) -> Result<(), Failure> {
        if let (Data::Spilled(file), Some(path)) = (data, self.output())
            && directory_of(file.path()) == directory_of(path)
            && !output::is_device(path)
        {
            output::keep(self.outputs(), file, path)?;
            self.say_written(path);
            return Ok(());
        }
        self.write_output(|out| Ok(data.location().copy_to(out)?))
    }

    fn say_written(&mut self, path: &Path) {
        let unasked = *self.destination() == Destination::Beside { unasked: true };
        let importance = if unasked { Importance::Warning } else { Importance::Detail };
        self.say(importance, &format!("wrote {}", path.display()));
    }

    /// Has `produce` write one of the input's many results.
    pub fn write_file(
        &mut self,
        path: &Path,
        produce: impl FnOnce(&mut (dyn Write + Send)) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        output::check(self.outputs(), path)?;
        output::write(self.outputs(), path, self.metadata(), produce)?;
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
        if !self.turn.has_come() && self.pending.stdout.len() + bytes.len() <= MAX_HELD {
            self.pending.stdout.extend_from_slice(bytes);
            return Ok(bytes.len());
        }
        self.turn.wait(0);
        let console = self.shared.console;
        console.write_stdout(&std::mem::take(&mut self.pending.stdout));
        console.write_stdout(bytes);
        if console.is_pointless() { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
