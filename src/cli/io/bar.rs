//! The progress bar: one line of standard error, drawn over and over.

use std::io::{self, Write};
use std::time::{Duration, Instant};

/// Work shorter than this shows no bar.
const DELAY: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);
const WIDTH: usize = 24;

pub struct Bar {
    started: Instant,
    /// When it is next drawn.
    due: Duration,
    done: u64,
    /// Once it has been asked for.
    total: Option<Option<u64>>,
    /// The length of what is on the screen.
    shown: usize,
}

impl Bar {
    pub fn new() -> Self {
        Self { started: Instant::now(), due: DELAY, done: 0, total: None, shown: 0 }
    }

    /// Counts `bytes` more as done. `total` is called at most once.
    pub fn advance(&mut self, tool: &str, bytes: u64, total: &dyn Fn() -> Option<u64>) {
        self.done += bytes;
        let elapsed = self.started.elapsed();
        if elapsed >= self.due {
            self.due = elapsed + REFRESH;
            let line = line(self.done, *self.total.get_or_insert_with(total), elapsed);
            self.show(&format!("{tool} {line}"));
        }
    }

    pub fn clear(&mut self) {
        if self.shown > 0 {
            self.show("");
        }
    }

    /// Spaces rub the old line out, since not every Windows console takes escape codes.
    fn show(&mut self, line: &str) {
        let old = std::mem::replace(&mut self.shown, line.len());
        drop(io::stderr().write_all(format!("\r{line:old$}\r").as_bytes()));
    }
}

fn line(done: u64, total: Option<u64>, elapsed: Duration) -> String {
    let Some(total) = total.filter(|&total| done > 0 && total >= done) else { return size(done) };
    let filled = "=".repeat((u128::from(done) * WIDTH as u128 / u128::from(total)) as usize);
    let seconds = elapsed.as_millis() * u128::from(total - done) / u128::from(done) / 1000;
    format!("[{filled:WIDTH$}] {} of {}, {seconds} s left", size(done), size(total))
}

fn size(bytes: u64) -> String {
    if bytes < 10 << 20 { format!("{} KiB", bytes >> 10) } else { format!("{} MiB", bytes >> 20) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_shows_the_share_and_the_time_left() {
        let shown = line(5 << 20, Some(20 << 20), Duration::from_secs(2));
        assert_eq!(shown, "[======                  ] 5120 KiB of 20 MiB, 6 s left");
    }
}
