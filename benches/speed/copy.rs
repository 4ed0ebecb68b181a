//! Work on a whole ROM or disc, beside copying it.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use crate::measure::{seconds, speedup};
use crate::process::{run, scratch, tool};

/// A tool's run in `folder`, which reads `image` and fills `out`.
pub struct Job<'a> {
    pub folder: &'a Path,
    pub image: &'a str,
    pub tool: &'a str,
    pub args: &'a [&'a str],
}

/// Empty folders, each with the words for where it is.
pub fn places() -> [(&'static str, TempDir); 2] {
    let on_disk = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    [("in memory", scratch()), ("on the disk", on_disk)]
}

impl Job<'_> {
    /// Its best time, and that of `cp`. Neither pays for the other's result, or its own last one.
    pub fn times(&self) -> [f64; 2] {
        let mut best = [f64::MAX; 2];
        for _ in 0..7 {
            best[0] = best[0].min(seconds(|| run(tool(self.tool), self.args, self.folder)));
            fs::remove_dir_all(self.folder.join("out")).unwrap();
            best[1] = best[1].min(seconds(|| run("cp", &[self.image, "copy"], self.folder)));
            fs::remove_file(self.folder.join("copy")).unwrap();
        }
        best
    }

    /// A table's cells for its time to that of `cp`, and its peak memory beside mapped files.
    pub fn cells(&self) -> [String; 2] {
        let [ours, copy] = self.times();
        [
            speedup(copy, ours),
            self.peak_kibibytes().map_or("-".into(), |peak| (peak >> 10).to_string()),
        ]
    }

    /// The most memory that is no file's, in samples a millisecond apart. Only Linux tells.
    fn peak_kibibytes(&self) -> Option<u64> {
        let mut command = Command::new(tool(self.tool));
        let mut child = command.args(self.args).current_dir(self.folder).spawn().unwrap();
        let status = format!("/proc/{}/status", child.id());
        let sample = || {
            let text = fs::read_to_string(&status).ok()?;
            text.split_once("RssAnon:")?.1.split_whitespace().next()?.parse().ok()
        };
        let mut peak = None;
        while child.try_wait().unwrap().is_none() {
            peak = peak.max(sample());
            std::thread::sleep(Duration::from_millis(1));
        }
        fs::remove_dir_all(self.folder.join("out")).unwrap();
        peak
    }
}
