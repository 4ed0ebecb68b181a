//! The command-line tools. This is not public API: it is exported only for `src/bin`.
//!
//! A [`Tool`] is a table of flags and help, and a function that turns arguments into work.
//!
//! | Module | Job |
//! |---|---|
//! | `tools` | a file for each tool |
//! | `codec` | what all decoders do, and all encoders |
//! | `run` | finds a run's inputs and outputs, and gives each input to the tool |
//! | `io` | input, output files, messages and JSON |
//! | `command` | flags, their parsing, and the help that is made from them |

mod codec;
mod command;
mod io;
mod run;
mod tools;

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

pub use self::command::Tool;
use self::command::args::{Args, Usage};
use self::command::generate;
use self::io::{console, interrupt, system};
pub use self::tools::*;
use crate::files::ON_FIRST_USE;

impl Tool {
    /// Runs the tool on the process's arguments.
    pub fn main(&'static self) -> ExitCode {
        ON_FIRST_USE.get_or_init(|| interrupt::watch);
        let words: Vec<_> = std::env::args_os().skip(1).collect();
        // Explorer passes whole paths, to a console that closes as soon as the program ends.
        if words.iter().all(|word| Path::new(word).is_absolute()) && system::owns_console() {
            return self.run_dropped(words);
        }
        self.run_with(words)
    }

    fn run_dropped(&'static self, paths: Vec<OsString>) -> ExitCode {
        let mut words = Vec::new();
        match paths.first() {
            None => words.push("--help".into()),
            Some(path) => {
                let path = path.to_string_lossy();
                let stem = path.strip_suffix(".d").unwrap_or(&path);
                words.extend(self.dropped.iter().map(|word| word.replace("{}", stem).into()));
            }
        }
        words.extend(paths);
        let status = self.run_with(words);
        let outcome = if status == ExitCode::SUCCESS { "done" } else { "failed" };
        console::say(self.name, &format!("{outcome}; press Enter"));
        drop(std::io::stdin().read_line(&mut String::new()));
        status
    }

    fn run_with(&'static self, words: Vec<OsString>) -> ExitCode {
        let args = Args::parse(self.name, self.all_flags(), words.into_iter());
        let outcome = args.and_then(|args| match generate::requested(self, &args) {
            Some(text) => Ok(self.print(&text)),
            None => (self.run)(&args),
        });
        outcome.unwrap_or_else(|Usage(message)| {
            console::say(self.name, &format!("{message} (see {} --help)", self.name));
            ExitCode::from(2)
        })
    }

    fn print(&self, text: &str) -> ExitCode {
        let mut stdout = std::io::stdout().lock();
        let written = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush());
        if let Err(error) = written
            && console::report_stdout_error(self.name, error)
        {
            return ExitCode::FAILURE;
        }
        ExitCode::SUCCESS
    }
}
