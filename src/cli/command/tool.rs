use std::process::ExitCode;

use super::args::{Args, Usage};
use super::flags::{Flag, GENERAL, RECURSIVE};

/// Everything that one program says of itself, and what it does. Its texts may hold
/// the placeholders of `lists::expand`.
pub struct Tool {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) operands: Operands,
    pub(crate) description: &'static [&'static str],
    /// Its own flags first, then shared groups. Every tool also has [`GENERAL`].
    pub(crate) flags: &'static [&'static [Flag]],
    /// What to do, and the command that does it.
    pub(crate) examples: &'static [(&'static str, &'static str)],
    /// The keys of the JSON that it prints, and their meanings.
    pub(crate) keys: &'static [(&'static str, &'static str)],
    pub(crate) see_also: &'static [&'static str],
    /// The options that it assumes when a file or folder is dropped on it. `{}` stands for the
    /// folder, less the `.d` that unpacking gave it.
    pub(crate) dropped: &'static [&'static str],
    pub(crate) run: fn(&Args) -> Result<ExitCode, Usage>,
}

/// What follows the options on a command line.
#[derive(Clone, Copy)]
pub enum Operands {
    /// Any number of files, or standard input. With `-r`, directories too.
    Files,
    /// Anything else, as the usage line shows it.
    Other(&'static str),
}

impl Operands {
    pub fn usage(self) -> &'static str {
        match self {
            Self::Files => "[FILE]...",
            Self::Other(usage) => usage,
        }
    }
}

/// What most tools start from: they read files or standard input, and write beside a dropped one.
pub const FILTER: Tool = Tool {
    name: "",
    summary: "",
    operands: Operands::Files,
    description: &[],
    flags: &[],
    examples: &[],
    keys: &[],
    see_also: &[],
    dropped: &["-r", "-w"],
    run: |_| Ok(ExitCode::SUCCESS),
};

impl Tool {
    pub(crate) fn is_filter(&self) -> bool {
        matches!(self.operands, Operands::Files)
    }

    pub(crate) fn all_flags(&self) -> impl Iterator<Item = &'static Flag> + Clone {
        let walking: &[Flag] = if self.is_filter() { &[RECURSIVE] } else { &[] };
        self.flags.iter().copied().chain([walking, GENERAL]).flatten()
    }
}
