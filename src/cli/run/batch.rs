//! Runs a tool's work on every input, on several threads, with results in the inputs' order.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::process::ExitCode;
use std::sync::OnceLock;

use super::destination::{Destination, reads_stdin};
use super::job::Job;
use super::naming::Naming;
use super::plan;
use super::task::{Shared, Task};
use super::work::{Pass, Work};
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::FORCE;
use crate::cli::io::console::{Console, Importance};
use crate::cli::io::failure::Failure;
use crate::cli::io::input::Input;
use crate::files::{FileId, Outputs};
use crate::parallel::{ThreadBudget, map_in_order};
use crate::scan;

pub fn run(args: &Args, work: &impl Work) -> Result<ExitCode, Usage> {
    let threads = args.threads()?;
    if reads_stdin(args) && !work.takes_text() && !args.has(&FORCE) && io::stdin().is_terminal() {
        return Err("will not read binary data from a terminal: name a file, or pipe one in".into());
    }
    let destination = Destination::choose(args, work.writes_binary())?;
    let jobs = plan::jobs(args, &destination, work)?;

    let total = || jobs.iter().filter(|job| job.problem.is_none()).map(size_of).sum();
    let console = Console::new(args, destination != Destination::Stdout, &total);
    let inputs = OnceLock::<BTreeMap<FileId, Vec<&Job>>>::new();
    let is_input = |id: &FileId| {
        let inputs = inputs.get_or_init(|| by_id(&jobs));
        inputs.get(id).is_some_and(|jobs| jobs.iter().any(|job| work.wants(job)))
    };
    let shared = Shared {
        stdout_id: console.stdout_id(),
        console: &console,
        outputs: Outputs::new(args.has(&FORCE), &is_input),
        destination: &destination,
        threads: &threads,
    };
    let is_serial = jobs.len() < 2 || plan::may_interfere(&jobs, &destination);
    let alone = ThreadBudget::of(1);
    let mut passed = BTreeMap::<Pass, usize>::new();
    map_in_order(
        if is_serial { &alone } else { &threads },
        jobs.iter(),
        |job, turn| {
            let mut task = Task::new(&shared, job, turn);
            let pass = perform(&mut task, work).map_err(|failure| task.fail(failure));
            (task.finish(), pass.unwrap_or_default())
        },
        |(report, pass)| {
            console.deliver(report);
            pass.into_iter().for_each(|pass| *passed.entry(pass).or_default() += 1);
        },
    );
    if passed.get(&Pass::OtherKind).copied().unwrap_or(0) == jobs.len() {
        console.note(Importance::Warning, nothing_taken(&jobs));
    }
    for (pass, count) in passed {
        if let Pass::Had(what) = pass {
            let files = if count == 1 { "file" } else { "files" };
            console.note(Importance::Warning, format!("{count} {files} had {what}"));
        }
    }
    Ok(console.finish())
}

/// What to say when a walk has passed over every file: what most of them are instead.
fn nothing_taken(jobs: &[Job]) -> String {
    const SAMPLE: usize = 1000;
    let mut counts = BTreeMap::<_, usize>::new();
    for job in jobs.iter().step_by(jobs.len() / SAMPLE + 1) {
        let Ok(mut input) = Input::open(job.path.as_deref()) else { continue };
        let hint = input
            .peek(u64::MAX)
            .ok()
            .map(scan::identify)
            .filter(|identity| identity.kind != "unknown");
        hint.into_iter()
            .for_each(|identity| *counts.entry(identity.with_advice()).or_default() += 1);
    }
    let seen = match counts.into_iter().max_by_key(|&(_, count)| count) {
        _ if jobs.is_empty() => return "warning: the walk found no files".into(),
        Some((kind, _)) => format!("the commonest known kind is {kind}"),
        None => "none is of a known kind".into(),
    };
    format!(
        "warning: the walk took none of the {} it found; {seen}",
        if jobs.len() == 1 { "1 file".into() } else { format!("{} files", jobs.len()) }
    )
}

/// Gives the task's input to `work`, unless a walk passes over it.
fn perform(task: &mut Task<'_>, work: &impl Work) -> Result<Option<Pass>, Failure> {
    let Some(mut input) = task.open(matches!(work.naming(), Naming::Packed(_)))? else {
        return Ok(Some(Pass::OtherKind));
    };
    let bytes = input.peek(if task.is_walked() { u64::MAX } else { 0 })?;
    let size = bytes.len() as u64;
    let result = match task.is_walked().then(|| work.recognise(bytes)).transpose() {
        Err(pass) => Ok(Some(pass)),
        Ok(seen) => {
            // Before the work, which may be long.
            let checked =
                if work.naming() == Naming::Folder { Ok(()) } else { task.check_output() };
            match checked.and_then(|()| work.run(task, &mut input, seen)) {
                Err(Failure::OtherKind) => Ok(Some(Pass::OtherKind)),
                outcome => outcome.map(|()| None),
            }
        }
    };
    if let Ok(Some(_)) = result {
        task.detail("passed over");
    }
    task.progress.reach(size);
    result
}

fn size_of(job: &Job) -> Option<u64> {
    Some(job.path.as_ref()?.metadata().ok().filter(|metadata| metadata.is_file())?.len())
}

fn by_id(jobs: &[Job]) -> BTreeMap<FileId, Vec<&Job>> {
    let mut map = BTreeMap::<_, Vec<_>>::new();
    for (id, job) in jobs.iter().filter_map(|job| Some((job.id()?, job))) {
        map.entry(id).or_default().push(job);
    }
    map
}
