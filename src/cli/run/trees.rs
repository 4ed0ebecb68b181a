//! Runs the tools that work on a whole tree at once, and says what they report.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::dictionaries;
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{FORCE, NO_LIMIT};
use crate::cli::io::console::{Console, Importance, Message};
use crate::tree::{ChangeKind, Closed, ClosedFiles, Options, Progress, Report, Run};

/// The options that all of these tools take alike.
pub fn options(args: &Args) -> Options {
    Options {
        level: args.level(),
        force: args.has(&FORCE),
        no_limit: args.has(&NO_LIMIT),
        ..Options::default()
    }
}

/// `work` is given each operand in turn. `writes_files` is false if it only prints.
pub fn run(
    args: &Args,
    options: &Options,
    writes_files: bool,
    mut work: impl FnMut(Run<'_>, &Path, &Console<'_>) -> Report,
) -> Result<ExitCode, Usage> {
    let threads = args.threads()?;
    dictionaries::with(args, |dictionaries| {
        let total_size = AtomicU64::new(0);
        let total = || (args.operands.len() == 1).then(|| total_size.load(Relaxed));
        let console = Console::new(args, writes_files, &total);
        let progress = |progress| match progress {
            Progress::Total(bytes) => total_size.store(bytes, Relaxed),
            Progress::Done(bytes) => console.advance(bytes),
        };
        let run = Run { options, threads: &threads, dictionaries, progress: &progress };
        // One warning is enough for these, however many operands they are in.
        let mut without_dictionary = Report::default();
        for operand in &args.operands {
            let mut report = work(run, operand, &console);
            for files in report.closed.extract_if(.., |files| files.reason.lacks_dictionary()) {
                without_dictionary.count_closed(files);
            }
            console.say_each(other_messages(&report));
            console.say_each(summary(&report));
        }
        console.say_each(without_dictionary.closed.iter().map(Message::warning));
        Ok(console.finish())
    })
}

/// Names each change to `tree`. An added or removed member is named even without `-v`.
pub fn change_messages(tree: &Path, report: &Report) -> impl Iterator<Item = Message> {
    report.changes.iter().map(move |change| {
        let is_notable = change.is_member && change.kind != ChangeKind::Modified;
        Message {
            importance: if is_notable { Importance::Warning } else { Importance::Detail },
            text: format!("{}: {}", tree.join(&change.file).display(), change.kind.name()),
        }
    })
}

/// All that a report says besides its changes.
pub fn other_messages(report: &Report) -> impl Iterator<Item = Message> {
    let detail = |text| Message { importance: Importance::Detail, text };
    let left_out = report.left_out.iter().map(|path| format!("{}: left out", path.display()));
    let done = report.done.iter().map(|name| format!("wrote {}", name.display()));
    let notes = report.notes.iter().map(Message::note);
    let warnings = report.warnings.iter().map(Message::warning);
    let problems = report.problems.iter().map(Message::error);
    left_out.chain(done).map(detail).chain(notes).chain(warnings).chain(problems)
}

/// The counts of what was opened, and of what stayed closed.
fn summary(report: &Report) -> Vec<Message> {
    let mut messages = Vec::new();
    if !report.opened.is_empty() {
        let counts = report.opened.iter().map(|(format, count)| format!("{count} {format}"));
        let text = format!("opened {}", counts.collect::<Vec<_>>().join(", "));
        let is_watched = io::stderr().is_terminal();
        let importance = if is_watched { Importance::Warning } else { Importance::Detail };
        messages.push(Message { importance, text });
    }
    // A single file in one of our own formats has had a warning that says it all.
    let is_news = |files: &&ClosedFiles| {
        files.count > 1 || matches!(files.reason, Closed::Unsupported { .. })
    };
    messages.extend(report.closed.iter().filter(is_news).map(Message::note));
    messages
}
