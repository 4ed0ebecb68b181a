//! Whole games. A run has a thread of its own, so that the caller's can watch for Ctrl-C.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use gamelz::tree::{self, Closed, Options, Patterns, Report};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::bytes::Data;
use crate::decode::dictionaries;
use crate::errors::{self, parse};

/// How long Python's signal handlers may have to wait.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);
/// As the tools have it.
const MAX_JOBS: usize = 1024;

/// What `unpack` and `repack` both take: `force`, `no_limit`, `dictionary` and `jobs`.
type Common = (bool, bool, Option<Data>, usize);

/// The fields of `gamelz.Report`.
#[derive(IntoPyObject)]
pub struct Fields {
    done: Vec<PathBuf>,
    changes: Vec<(String, &'static str)>,
    opened: BTreeMap<&'static str, u64>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

/// The number of threads for `jobs`, where 0 asks for one on each core.
pub fn threads(jobs: usize) -> PyResult<usize> {
    match jobs {
        0 => Ok(thread::available_parallelism().map_or(1, usize::from)),
        1..=MAX_JOBS => Ok(jobs),
        _ => Err(PyValueError::new_err(format!("jobs has to be from 0 to {MAX_JOBS}"))),
    }
}

fn common_options(py: Python<'_>, common: Common) -> PyResult<Options> {
    let (force, no_limit, dictionary, jobs) = common;
    let mut options = Options::default();
    options.force = force;
    options.no_limit = no_limit;
    options.dictionaries = py.detach(|| dictionaries(dictionary)).map_err(errors::of_data)?;
    options.threads = threads(jobs)?;
    Ok(options)
}

#[pyfunction]
pub fn unpack(
    py: Python<'_>,
    source: PathBuf,
    target: PathBuf,
    only: Vec<String>,
    keep: Vec<String>,
    common: Common,
) -> PyResult<Fields> {
    let mut options = common_options(py, common)?;
    options.only = Patterns::new(only).map_err(errors::of_argument)?;
    options.keep = Patterns::new(keep).map_err(errors::of_argument)?;
    conclude(py, interruptibly(py, options, |options| tree::unpack(&source, &target, options))?)
}

#[pyfunction]
#[expect(clippy::too_many_arguments, reason = "one for each of the tool's options")]
pub fn repack(
    py: Python<'_>,
    tree: PathBuf,
    like: PathBuf,
    target: Option<PathBuf>,
    level: &str,
    all: bool,
    no_size_table: bool,
    common: Common,
) -> PyResult<Fields> {
    let mut options = common_options(py, common)?;
    options.level = parse(level)?;
    options.all = all;
    options.no_size_table = no_size_table;
    let report = interruptibly(py, options, |options| match &target {
        Some(target) => tree::repack(&tree, &like, target, options),
        None => tree::changes(&tree, &like, options),
    })?;
    conclude(py, report)
}

/// If a signal handler raises, the `run` is cancelled, and has cleaned up before this returns.
fn interruptibly(
    py: Python<'_>,
    mut options: Options,
    run: impl FnOnce(&Options) -> Report + Send,
) -> PyResult<Report> {
    let cancel = options.cancel.insert(Arc::new(AtomicBool::new(false))).clone();
    py.detach(|| {
        thread::scope(|scope| {
            // Nothing is sent. The channel closes when the run ends, even by a panic.
            let (running, has_ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().spawn_scoped(scope, move || {
                let _running = running;
                run(&options)
            })?;
            while has_ended.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                // There is no interpreter to ask while it shuts down.
                if let Some(Err(interrupt)) = Python::try_attach(|py| py.check_signals()) {
                    cancel.store(true, Relaxed);
                    return Err(interrupt);
                }
            }
            Ok(worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
        })
    })
}

/// Gives the warnings, and raises the first problem. Any others are warnings too.
fn conclude(py: Python<'_>, report: Report) -> PyResult<Fields> {
    let Report { done, changes, opened, notes, mut warnings, problems, closed, .. } = report;
    // Every other file that stayed closed has a warning of its own.
    let unnamed = closed.iter().filter(|files| {
        matches!(files.reason, Closed::Unsupported { .. } | Closed::NoDictionary { .. })
    });
    warnings.extend(unnamed.map(ToString::to_string));
    warnings.extend(problems.iter().skip(1).map(|problem| format!("also failed: {problem}")));

    let warned = errors::warn(py, &warnings);
    if let Some(problem) = problems.first() {
        return Err(errors::of_problem(py, problem));
    }
    warned?;
    let changes = changes.into_iter().map(|change| (change.file, change.kind.name())).collect();
    Ok(Fields { done, changes, opened, notes, warnings })
}
