//! Lists a run's inputs and their outputs. The list is complete before anything is written, so
//! that a walk never meets the run's own results.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::destination::{Destination, reads_stdin};
use super::job::Job;
use super::naming::{self, Naming};
use super::work::Work;
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::RECURSIVE;
use crate::files::FileId;
use crate::files::describe;

pub fn jobs(args: &Args, destination: &Destination, work: &impl Work) -> Result<Vec<Job>, Usage> {
    let naming = work.naming();
    let is_alone = args.operands.len() <= 1
        && !args.operands.iter().any(|path| args.has(&RECURSIVE) && path.is_dir());
    let fills_directory = naming == Naming::Folder && is_alone;
    let needs_names = match destination {
        Destination::Beside { .. } => true,
        Destination::Directory(_) => !fills_directory,
        Destination::Stdout | Destination::File(_) => false,
    };
    if needs_names && reads_stdin(args) {
        return Err(
            "standard input has no name to give the output: name a file, or use -o or -c".into()
        );
    }
    let mut jobs = inputs(args, destination, matches!(naming, Naming::Packed(_)));
    for job in &mut jobs {
        job.output = match (destination, &job.path) {
            (Destination::File(file), _) => Some(file.clone()),
            (Destination::Directory(directory), _) if fills_directory => Some(directory.clone()),
            (Destination::Directory(directory), _) => Some(naming.under(directory, &job.relative)),
            (Destination::Beside { .. }, Some(path)) => {
                if !job.is_walked && job.problem.is_none() && !path.is_file() && !path.is_dir() {
                    job.problem = Some("not a file to write beside: use -o or -c".into());
                }
                Some(naming.beside(path))
            }
            _ => None,
        };
    }
    if needs_names {
        refuse_collisions(&mut jobs, work);
    }
    Ok(jobs)
}

fn inputs(args: &Args, destination: &Destination, takes_folders: bool) -> Vec<Job> {
    let mut jobs = Vec::new();
    for operand in &args.operands {
        if operand.as_os_str() == "-" {
            jobs.push(Job::default());
            continue;
        }
        let problem = match operand.metadata() {
            Ok(metadata) if takes_folders => {
                (!metadata.is_dir()).then(|| "is not a directory".into())
            }
            Ok(metadata) if metadata.is_dir() && args.has(&RECURSIVE) => {
                walk(operand, destination, &mut jobs);
                continue;
            }
            Ok(metadata) => metadata.is_dir().then(|| "is a directory (use -r)".into()),
            Err(error) => Some(describe(&error)),
        };
        let relative = naming::named(operand).file_name().unwrap_or_default().into();
        jobs.push(Job { path: Some(operand.clone()), relative, problem, ..Job::default() });
    }
    if args.operands.is_empty() {
        jobs.push(Job::default());
    }
    jobs
}

fn walk(root: &Path, destination: &Destination, jobs: &mut Vec<Job>) {
    // An output directory inside the tree holds an earlier run's results.
    let output = destination.directory().and_then(FileId::of_path);
    let entries = WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(|entry| {
        let may_be_output = output.is_some() && entry.depth() > 0 && entry.file_type().is_dir();
        !may_be_output || FileId::of_path(entry.path()) != output
    });
    for entry in entries {
        match entry {
            Ok(entry) if entry.file_type().is_file() => {
                let relative = entry.relative_path().into();
                jobs.push(Job {
                    relative,
                    path: Some(entry.into_path()),
                    is_walked: true,
                    ..Job::default()
                });
            }
            Ok(_) => {}
            Err(error) => {
                let problem = Some(error.io_error().map_or_else(|| error.to_string(), describe));
                jobs.push(Job {
                    path: Some(error.path().unwrap_or(root).into()),
                    problem,
                    ..Job::default()
                });
            }
        }
    }
}

/// Of the inputs that would write one output, the first may and the rest fail.
fn refuse_collisions(jobs: &mut [Job], work: &impl Work) {
    let mut owners = HashMap::new();
    for index in 0..jobs.len() {
        let Some(output) = jobs[index].output.clone().filter(|_| jobs[index].problem.is_none())
        else {
            continue;
        };
        let owner = owners.entry(output).or_insert(index);
        if *owner == index || !work.wants(&jobs[index]) {
            continue;
        }
        if let Job { path: Some(path), output: Some(output), .. } = &jobs[*owner]
            && work.wants(&jobs[*owner])
        {
            let (output, path) = (output.display(), path.display());
            jobs[index].problem = Some(format!("output {output} is also that of {path}"));
        } else {
            *owner = index;
        }
    }
}

/// Whether the outcome could depend on which job is first, so that they have to run one by one.
///
/// That is so for two readers of standard input, and for outputs that may be one file under two
/// spellings, or lie one inside the other.
pub fn may_interfere(jobs: &[Job], destination: &Destination) -> bool {
    let mut folders = HashMap::new();
    let mut outputs = HashSet::<PathBuf>::new();
    for output in jobs.iter().filter_map(|job| job.output.as_deref()) {
        let mut path = output.to_path_buf();
        if let (Destination::Beside { .. }, Some(folder)) = (destination, output.parent()) {
            let real =
                folders.entry(folder).or_insert_with(|| Path::new(".").join(folder).canonicalize());
            path = real.as_deref().unwrap_or(folder).join(output.file_name().unwrap_or_default());
        }
        if !outputs.insert(path.to_string_lossy().to_lowercase().into()) {
            return true;
        }
    }
    outputs.iter().any(|path| path.ancestors().skip(1).any(|above| outputs.contains(above)))
        || jobs.iter().filter(|job| job.path.is_none()).count() > 1
}
