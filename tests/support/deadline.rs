//! Ends a test that would otherwise wait for ever: on a process, a pipe, a terminal or a thread.

use std::io::Write;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

/// Far more than any test needs, even under an emulator on a busy machine.
const LIMIT: Duration = Duration::from_secs(300);

/// Fails the run unless it is dropped in time.
pub struct Deadline {
    _is_waiting: Sender<()>,
}

impl Deadline {
    pub fn start() -> Self {
        let test = thread::current().name().unwrap_or("a test").to_owned();
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            if receiver.recv_timeout(LIMIT) == Err(RecvTimeoutError::Timeout) {
                // A blocked thread cannot be stopped, so the whole program ends. The harness would
                // swallow what `eprintln!` prints.
                let _ = writeln!(std::io::stderr(), "{test} did not end within {LIMIT:?}");
                std::process::exit(101);
            }
        });
        Self { _is_waiting: sender }
    }
}
