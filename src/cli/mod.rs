//! The command-line tools. This is not public API: it is exported only for `src/bin`.
//!
//! A [`Tool`] is a table of flags and help, and a function that turns arguments into work.
//!
//! | Room | Job |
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

use std::io::Write;
use std::process::ExitCode;

pub use self::command::Tool;
use self::command::args::{Args, Usage};
use self::command::generate;
use self::io::console;
pub use self::tools::*;

impl Tool {
    /// Runs the tool on the process's arguments.
    pub fn main(&'static self) -> ExitCode {
        let args = Args::parse(self.name, self.all_flags(), std::env::args_os().skip(1));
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
        match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
            Err(error) if console::report_stdout_error(self.name, &error) => ExitCode::FAILURE,
            _ => ExitCode::SUCCESS,
        }
    }
}
