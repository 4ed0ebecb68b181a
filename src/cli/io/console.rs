//! Standard output, messages and the progress bar, shared by a run's threads.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::cli::command::args::Args;
use crate::cli::command::flags::{QUIET, VERBOSE};
use crate::files::describe;
use crate::files::{FileId, as_file};

/// Work shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Importance {
    Detail,
    Warning,
    Error,
}

/// What one input has to say, kept until those before it have had their turn.
#[derive(Default)]
pub struct Report {
    pub stdout: Vec<u8>,
    pub messages: Vec<(Importance, String)>,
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
    /// When the work began, if a bar may be shown.
    started: Option<Instant>,
    done: AtomicU64,
    total: &'a (dyn Fn() -> Option<u64> + Sync),
    bar: OnceLock<ProgressBar>,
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
        Self {
            tool: args.tool,
            threshold,
            // A Windows console needs the conversion that `Stdout` does.
            stdout: as_file(io::stdout()).ok().filter(|_| !stdout_is_terminal),
            stdout_is_terminal,
            writes_files,
            failed: false.into(),
            stdout_is_gone: false.into(),
            started: (threshold < Importance::Error && io::stderr().is_terminal())
                .then(Instant::now),
            done: 0.into(),
            total,
            bar: OnceLock::new(),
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
            Some(mut file) => file.write_all(bytes),
            None => self.without_bar(|| io::stdout().write_all(bytes).and(io::stdout().flush())),
        };
        if let Err(error) = result {
            self.stdout_is_gone.store(true, Relaxed);
            let is_failure = self.without_bar(|| report_stdout_error(self.tool, &error));
            self.failed.fetch_or(is_failure, Relaxed);
        }
    }

    pub fn deliver(&self, report: Report) {
        // Inputs after the one that met a closed pipe may or may not have been started.
        if self.is_pointless() {
            return;
        }
        self.write_stdout(&report.stdout);
        for (importance, message) in report.messages {
            self.failed.fetch_or(importance == Importance::Error, Relaxed);
            if importance >= self.threshold {
                self.without_bar(|| say(self.tool, &message));
            }
        }
    }

    /// Says something about the whole run.
    pub fn note(&self, importance: Importance, message: String) {
        self.deliver(Report { messages: vec![(importance, message)], ..Report::default() });
    }

    /// Counts `bytes` more of input as dealt with.
    pub fn advance(&self, bytes: u64) {
        let Some(started) = self.started else { return };
        let done = self.done.fetch_add(bytes, Relaxed) + bytes;
        if started.elapsed() >= PATIENCE {
            self.bar.get_or_init(|| progress_bar(self.tool, (self.total)())).set_position(done);
        }
    }

    fn without_bar<T>(&self, print: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    pub fn finish(&self) -> ExitCode {
        self.bar.get().inspect(|bar| bar.finish_and_clear());
        ExitCode::from(u8::from(self.failed.load(Relaxed)))
    }
}

fn progress_bar(tool: &'static str, total: Option<u64>) -> ProgressBar {
    let template = match total {
        Some(_) => "{prefix} [{wide_bar}] {bytes}/{total_bytes} {eta}",
        None => "{prefix} {spinner} {bytes}",
    };
    let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
    ProgressBar::with_draw_target(total, ProgressDrawTarget::stderr())
        .with_style(style.progress_chars("=> "))
        .with_prefix(tool)
}

/// Prints one line to standard error. Names come from strangers, so control characters are escaped.
pub fn say(tool: &str, message: &str) {
    let mut line = format!("{tool}: ");
    for character in message.chars() {
        match is_unprintable(character) {
            true => line.extend(character.escape_default()),
            false => line.push(character),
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
pub fn report_stdout_error(tool: &str, error: &io::Error) -> bool {
    let is_failure = error.kind() != io::ErrorKind::BrokenPipe;
    if is_failure {
        say(tool, &format!("cannot write to standard output: {}", describe(error)));
    }
    is_failure
}
