use std::process::ExitCode;

use super::args::{Args, Usage};
use super::flags::{Flag, GENERAL};

/// Everything that one program says of itself, and what it does.
pub struct Tool {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) description: &'static [&'static str],
    /// Its own flags first, then shared groups. Every tool also has [`GENERAL`].
    pub(crate) flags: &'static [&'static [Flag]],
    /// What to do, and the command that does it.
    pub(crate) examples: &'static [(&'static str, &'static str)],
    /// The keys of the JSON that it prints, and their meanings.
    pub(crate) keys: &'static [(&'static str, &'static str)],
    pub(crate) see_also: &'static [&'static str],
    pub(crate) run: fn(&Args) -> Result<ExitCode, Usage>,
}

impl Tool {
    pub(crate) fn all_flags(&self) -> impl Iterator<Item = &'static Flag> + Clone {
        self.flags.iter().copied().chain([GENERAL]).flatten()
    }
}
