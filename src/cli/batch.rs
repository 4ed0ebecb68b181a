//! Runs a tool's work on every input, on several threads, with results in the inputs' order.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::OnceLock;

use super::args::{Args, Usage};
use super::console::Console;
use super::destination::{Destination, reads_stdin};
use super::failure::Failure;
use super::file_id::FileId;
use super::flags::{FORCE, JOBS};
use super::input::Input;
use super::output::Outputs;
use super::plan::{self, Job};
use super::task::{Shared, Task};
use crate::parallel::map_in_order;

/// What a tool does to one input.
pub trait Work: Sync {
    fn naming(&self) -> Naming;

    /// Whether what it writes to standard output is binary data rather than text.
    fn writes_binary(&self) -> bool;

    /// Whether `-r` should take up a file that holds `bytes`.
    fn recognises(&self, bytes: &[u8]) -> bool;

    fn run(&self, task: &mut Task<'_>, input: &mut Input) -> Result<(), Failure>;
}

/// How an output is named after its input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// With `.raw` beside the input, and unchanged in a directory.
    Decoded,
    /// Beside the input, without `.raw` or else with this suffix. Unchanged in a directory.
    Encoded(&'static str),
    /// With this suffix everywhere.
    Converted(&'static str),
    /// A folder: with `.d` beside the input. A lone input fills a directory itself.
    Folder,
}

impl Naming {
    pub fn beside(self, input: &Path) -> PathBuf {
        match self {
            Self::Encoded(_) if input.extension() == Some("raw".as_ref()) => {
                input.with_extension("")
            }
            Self::Encoded(suffix) | Self::Converted(suffix) => appended(input, suffix),
            Self::Decoded => appended(input, ".raw"),
            Self::Folder => appended(input, ".d"),
        }
    }

    pub fn under(self, directory: &Path, relative: &Path) -> PathBuf {
        appended(
            &directory.join(relative),
            if let Self::Converted(suffix) = self { suffix } else { "" },
        )
    }
}

fn appended(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

pub fn run(args: &Args, work: &impl Work) -> Result<ExitCode, Usage> {
    let jobs_wanted = args.number(&JOBS, 0..=1024)?.filter(|&jobs| jobs > 0);
    // Asking the system reads several files, which one small input should not pay for.
    let cores = OnceLock::new();
    let threads = || {
        let all = || std::thread::available_parallelism().map_or(1, usize::from);
        jobs_wanted.map_or_else(|| *cores.get_or_init(all), |jobs| jobs as usize)
    };
    // What is typed can be worth encoding, but is never one of these formats.
    let takes_text = matches!(work.naming(), Naming::Encoded(_));
    if reads_stdin(args) && !takes_text && !args.has(&FORCE) && io::stdin().is_terminal() {
        return Err("will not read binary data from a terminal: name a file, or pipe one in".into());
    }
    let destination = Destination::choose(args, work.writes_binary())?;
    let jobs = plan::jobs(args, &destination, work)?;

    let total = || jobs.iter().filter(|job| job.problem.is_none()).map(size_of).sum();
    let console = Console::new(args, &total);
    let inputs = OnceLock::<BTreeMap<FileId, Vec<&Job>>>::new();
    let is_input = |id: &FileId| {
        let inputs = inputs.get_or_init(|| by_id(&jobs));
        inputs.get(id).is_some_and(|jobs| jobs.iter().any(|job| job.is_wanted(work)))
    };
    let shared = Shared {
        stdout_id: console.stdout_id(),
        console: &console,
        outputs: Outputs {
            force: args.has(&FORCE),
            is_input: &is_input,
            written: Default::default(),
        },
        destination: &destination,
        threads_each: &|| threads().div_ceil(jobs.len()),
    };
    let is_serial = jobs.len() < 2 || plan::may_interfere(&jobs, &destination);
    map_in_order(
        if is_serial { 1 } else { threads() },
        jobs.iter(),
        |job, turn| Task::new(&shared, job, turn).perform(work),
        |report| console.deliver(report),
    );
    Ok(console.finish())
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
