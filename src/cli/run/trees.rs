//! Runs the tools that work on a whole tree at once, and says what they report.

use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde_json::json;

use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{FORCE, LIST, NO_LIMIT};
use crate::cli::io::console::{Console, Importance, Message};
use crate::cli::io::json;
use crate::tree::{Change, ChangeKind, Options, Progress, Report, Run};

/// The options that all of these tools take alike.
pub fn options(args: &Args) -> Options {
    Options {
        level: args.level(),
        force: args.has(&FORCE),
        no_limit: args.has(&NO_LIMIT),
        ..Options::default()
    }
}

/// `work` is given each operand in turn.
pub fn run(
    args: &Args,
    options: &Options,
    work: impl Fn(Run<'_>, &Path) -> Report,
) -> Result<ExitCode, Usage> {
    let threads = args.threads()?;
    let total_size = AtomicU64::new(0);
    let total = || (args.operands.len() == 1).then(|| total_size.load(Relaxed));
    let console = Console::new(args, true, &total);
    let progress = |progress| match progress {
        Progress::Total(bytes) => total_size.store(bytes, Relaxed),
        Progress::Done(bytes) => console.advance(bytes),
    };
    for operand in &args.operands {
        let report = work(Run { options, threads: &threads, progress: &progress }, operand);
        if args.has(&LIST) {
            console.write_stdout(&json_lines(&report.changes));
        } else {
            console.say_each(change_messages(operand, &report));
        }
        console.say_each(other_messages(&report));
    }
    Ok(console.finish())
}

fn json_lines(changes: &[Change]) -> Vec<u8> {
    let line = |change: &Change| json!({"file": change.file, "change": change.kind.name()});
    let mut lines = Vec::new();
    json::write(&mut lines, changes.iter().map(line), false).expect("memory takes any write");
    lines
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
    let done = report.done.iter().map(|name| Message {
        importance: Importance::Detail,
        text: format!("wrote {}", name.display()),
    });
    let warnings = report.warnings.iter().map(Message::warning);
    let problems = report.problems.iter().map(Message::error);
    done.chain(warnings).chain(problems)
}
