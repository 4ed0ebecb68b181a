//! Runs the tools that work on a whole tree at once, and says what they report.

use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde_json::json;

use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{FORCE, LIST, NO_LIMIT};
use crate::cli::io::console::{Console, Importance};
use crate::cli::io::json;
use crate::tree::{ChangeKind, Options, Progress, Report, Run};

/// `work` is given each operand in turn.
pub fn run(
    args: &Args,
    all: bool,
    work: impl Fn(&Run<'_>, &Path) -> Report,
) -> Result<ExitCode, Usage> {
    let (force, no_limit, lists) = (args.has(&FORCE), args.has(&NO_LIMIT), args.has(&LIST));
    let (options, threads) =
        (Options { level: args.level(), all, force, no_limit, threads: 0 }, args.threads()?);
    let to_do = AtomicU64::new(0);
    let total = || (args.operands.len() == 1).then(|| to_do.load(Relaxed));
    let console = Console::new(args, true, &total);
    let progress = |progress| match progress {
        Progress::ToDo(bytes) => to_do.store(bytes, Relaxed),
        Progress::Done(bytes) => console.advance(bytes),
    };
    for operand in &args.operands {
        let report = work(&Run::new(&options, &threads, &progress), operand);
        if lists {
            let mut lines = Vec::new();
            let changes = report
                .changes
                .iter()
                .map(|change| json!({"file": change.file, "change": change.kind.name()}));
            drop(json::write(&mut lines, changes, false));
            console.write_stdout(&lines);
        }
        messages(operand, report, !lists)
            .for_each(|(importance, message)| console.note(importance, message));
    }
    Ok(console.finish())
}

/// What to say of a report on `tree`. With `names_members`, each added or removed one is named.
pub fn messages(
    tree: &Path,
    report: Report,
    names_members: bool,
) -> impl Iterator<Item = (Importance, String)> {
    let Report { changes, done, warnings, errors } = report;
    let changes = changes.into_iter().filter(move |_| names_members).map(move |change| {
        let is_notable = change.is_member && change.kind != ChangeKind::Modified;
        let importance = if is_notable { Importance::Warning } else { Importance::Detail };
        (importance, format!("{}: {}", tree.join(change.file).display(), change.kind.name()))
    });
    let done =
        done.into_iter().map(|name| (Importance::Detail, format!("wrote {}", name.display())));
    let warnings =
        warnings.into_iter().map(|warning| (Importance::Warning, format!("warning: {warning}")));
    changes
        .chain(done)
        .chain(warnings)
        .chain(errors.into_iter().map(|error| (Importance::Error, error)))
}
