//! The command-line tools. This is not public API: it is exported only for `src/bin`.
//!
//! A [`Tool`] is a table of flags and help, and a function that turns arguments into
//! `Work`. `batch` finds the inputs and outputs and runs that on each.

mod args;
mod batch;
mod console;
mod destination;
mod failure;
mod file_id;
mod flags;
mod generate;
mod input;
mod interrupt;
mod json;
mod output;
mod plan;
mod task;
mod tools;

use std::io::{self, Write};
use std::process::ExitCode;

use self::args::{Args, Usage};
use self::flags::Flag;
pub use self::tools::*;

/// Everything that one program says of itself, and what it does.
pub struct Tool {
    name: &'static str,
    summary: &'static str,
    description: &'static [&'static str],
    /// Its own flags first, then shared groups. Every tool also has [`flags::GENERAL`].
    flags: &'static [&'static [Flag]],
    /// What to do, and the command that does it.
    examples: &'static [(&'static str, &'static str)],
    /// The keys of the JSON that it prints, and their meanings.
    keys: &'static [(&'static str, &'static str)],
    see_also: &'static [&'static str],
    run: fn(&Args) -> Result<ExitCode, Usage>,
}

impl Tool {
    /// Runs the tool on the process's arguments.
    pub fn main(&'static self) -> ExitCode {
        let outcome =
            Args::parse(self, std::env::args_os().skip(1)).and_then(
                |args| match generate::requested(&args) {
                    Some(text) => Ok(self.print(&text)),
                    None => (self.run)(&args),
                },
            );
        outcome.unwrap_or_else(|Usage(message)| {
            console::say(self.name, &format!("{message} (see {} --help)", self.name));
            ExitCode::from(2)
        })
    }

    fn all_flags(&self) -> impl Iterator<Item = &'static Flag> {
        self.flags.iter().copied().chain([flags::GENERAL]).flatten()
    }

    fn print(&self, text: &str) -> ExitCode {
        let mut stdout = io::stdout().lock();
        match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
            Err(error) if console::report_stdout_error(self.name, &error) => ExitCode::FAILURE,
            _ => ExitCode::SUCCESS,
        }
    }
}
