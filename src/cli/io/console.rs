//! Standard output, messages and the progress bar, shared by a run's threads.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, Once};

use super::bar::Bar;
use crate::cli::command::args::Args;
use crate::cli::command::flags::{QUIET, VERBOSE};
use crate::files::{FileId, as_file, close};
use crate::parallel::lock;
use crate::problem::SystemError;

/// What a pipe holds by default.
const SMALL_PIPE: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Importance {
    Detail,
    Warning,
    Error,
}

pub struct Message {
    pub importance: Importance,
    pub text: String,
}

impl Message {
    /// Not a fault, but said unless the run is quiet.
    pub fn note(text: impl Display) -> Self {
        Self { importance: Importance::Warning, text: text.to_string() }
    }

    pub fn warning(text: impl Display) -> Self {
        Self { importance: Importance::Warning, text: format!("warning: {text}") }
    }

    pub fn error(text: impl Display) -> Self {
        Self { importance: Importance::Error, text: text.to_string() }
    }
}

/// What one input has to say, kept until those before it have had their turn.
#[derive(Default)]
pub struct Pending {
    pub stdout: Vec<u8>,
    pub messages: Vec<Message>,
}

pub struct Console<'a> {
    tool: &'static str,
    threshold: Importance,
    /// Unbuffered, as `Stdout` would look for line ends in binary data.
    stdout: Option<File>,
    pub stdout_is_terminal: bool,
    writes_files: bool,
    failed: AtomicBool,
    stdout_is_gone: AtomicBool,
    total: &'a (dyn Fn() -> Option<u64> + Sync),
    /// Only where one may be shown.
    bar: Option<Mutex<Bar>>,
    pipe_widened: Once,
}

impl<'a> Console<'a> {
    /// `total` gives the bytes of input, if they are known. It is called only for a bar.
    pub fn new(
        args: &Args,
        writes_files: bool,
        total: &'a (dyn Fn() -> Option<u64> + Sync),
    ) -> Self {
        let levels = [(&QUIET, Importance::Error), (&VERBOSE, Importance::Detail)];
        let threshold = args.last_of(&levels).unwrap_or(Importance::Warning);
        let stdout_is_terminal = io::stdout().is_terminal();
        let shows_bar = threshold < Importance::Error && io::stderr().is_terminal();
        Self {
            tool: args.tool,
            threshold,
            // A Windows console needs the conversion that `Stdout` does.
            stdout: if stdout_is_terminal { None } else { as_file(io::stdout()).ok() },
            stdout_is_terminal,
            writes_files,
            failed: false.into(),
            stdout_is_gone: false.into(),
            total,
            bar: shows_bar.then(|| Bar::new().into()),
            pipe_widened: Once::new(),
        }
    }

    /// The file that standard output is redirected to.
    pub fn stdout_id(&self) -> Option<FileId> {
        FileId::of_file(self.stdout.as_ref()?)
    }

    /// Whether a write to standard output has failed, in a run that has no other results.
    pub fn is_pointless(&self) -> bool {
        !self.writes_files && self.stdout_is_gone.load(Relaxed)
    }

    pub fn write_stdout(&self, bytes: &[u8]) {
        if bytes.is_empty() || self.stdout_is_gone.load(Relaxed) {
            return;
        }
        let result = match self.stdout.as_ref() {
            Some(mut file) => {
                if bytes.len() > SMALL_PIPE {
                    self.pipe_widened.call_once(|| widen_pipe(file));
                }
                file.write_all(bytes)
            }
            None => self.without_bar(|| io::stdout().write_all(bytes).and(io::stdout().flush())),
        };
        if let Err(error) = result {
            self.lose_stdout(error);
        }
    }

    fn lose_stdout(&self, error: io::Error) {
        self.stdout_is_gone.store(true, Relaxed);
        let is_failure = self.without_bar(|| report_stdout_error(self.tool, error));
        self.failed.fetch_or(is_failure, Relaxed);
    }

    pub fn deliver(&self, pending: Pending) {
        // Inputs after the one that met a closed pipe may or may not have been started.
        if self.is_pointless() {
            return;
        }
        self.write_stdout(&pending.stdout);
        for Message { importance, text } in pending.messages {
            self.failed.fetch_or(importance == Importance::Error, Relaxed);
            if importance >= self.threshold {
                self.without_bar(|| say(self.tool, &text));
            }
        }
    }

    /// Says something about the whole run.
    pub fn say_each(&self, messages: impl IntoIterator<Item = Message>) {
        self.deliver(Pending { stdout: Vec::new(), messages: messages.into_iter().collect() });
    }

    /// Counts `bytes` more of input as dealt with.
    pub fn advance(&self, bytes: u64) {
        if let Some(bar) = &self.bar {
            lock(bar).advance(self.tool, bytes, self.total);
        }
    }

    /// The bar stays locked meanwhile, so that no other thread draws it into the text.
    fn without_bar<T>(&self, print: impl FnOnce() -> T) -> T {
        let mut bar = self.bar.as_ref().map(lock);
        if let Some(bar) = &mut bar {
            bar.clear();
        }
        print()
    }

    pub fn finish(mut self) -> ExitCode {
        if !self.stdout_is_gone.load(Relaxed)
            && let Some(Err(error)) = self.stdout.take().map(close)
        {
            self.lose_stdout(error);
        }
        self.without_bar(|| ExitCode::from(u8::from(self.failed.load(Relaxed))))
    }
}

/// Lets a whole chunk of output into a pipe at once, so that its reader works while the next is made.
fn widen_pipe(#[cfg_attr(not(target_os = "linux"), expect(unused))] file: &File) {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(file, 1 << 20);
}

/// Prints one line to standard error. Names come from strangers, so control characters are escaped.
pub fn say(tool: &str, message: &str) {
    let mut line = format!("{tool}: ");
    for character in message.chars() {
        if is_unprintable(character) {
            line.extend(character.escape_default());
        } else {
            line.push(character);
        }
    }
    line.push('\n');
    // There is nowhere left to report a failure to.
    let _ = io::stderr().write_all(line.as_bytes());
}

/// Control characters, and those that reorder the text around them.
pub fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Reports a failed write, unless the reader just went away. True if it did report.
pub fn report_stdout_error(tool: &str, error: io::Error) -> bool {
    let is_failure = error.kind() != io::ErrorKind::BrokenPipe;
    if is_failure {
        say(tool, &format!("cannot write to standard output: {}", SystemError::from(error)));
    }
    is_failure
}
