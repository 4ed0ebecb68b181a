//! Removes the temporary files when the process is interrupted.

use std::collections::BTreeSet;
use std::fs::OpenOptions;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, PoisonError, RwLock};

use tempfile::NamedTempFile;

use crate::parallel::lock;

static TEMPORARIES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
/// Shared while a file is being created and listed, so that the clean-up misses none.
static CREATING: RwLock<()> = RwLock::new(());

/// Keeps a temporary file on the list until it is dropped.
pub struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        lock(&TEMPORARIES).remove(&self.0);
    }
}

/// Creates a file in `directory` that is removed when it is dropped, or on an interrupt.
pub fn temporary_in(directory: &Path, how: &OpenOptions) -> io::Result<(Listed, NamedTempFile)> {
    static WATCH: Once = Once::new();
    // Without a handler the tool still works; it would only leave a file behind.
    WATCH.call_once(|| drop(watch()));
    let _creating = CREATING.read().unwrap_or_else(PoisonError::into_inner);
    let file = tempfile::Builder::new()
        .prefix(".gamelz-")
        .suffix(".tmp")
        .make_in(directory, |path| how.open(path))?;
    lock(&TEMPORARIES).insert(file.path().into());
    Ok((Listed(file.path().into()), file))
}

/// The locks stay held, so no thread starts or finishes a file before `exit` ends the process.
fn clean_up_and(exit: impl FnOnce()) {
    let _creating = CREATING.write().unwrap_or_else(PoisonError::into_inner);
    let temporaries = lock(&TEMPORARIES);
    temporaries.iter().for_each(|path| drop(std::fs::remove_file(path)));
    exit();
}

#[cfg(unix)]
fn watch() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

    let hangup = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    let mut signals = signal_hook::iterator::Signals::new(
        [SIGINT, SIGQUIT, SIGTERM, SIGXFSZ].into_iter().chain(hangup),
    )?;
    std::thread::Builder::new().spawn(move || {
        // With SIGXFSZ caught, a write past the file size limit is an ordinary error.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            // Dying of the signal tells a calling shell to stop too.
            clean_up_and(|| drop(signal_hook::low_level::emulate_default_handler(signal)));
        }
    })?;
    Ok(())
}

/// Whether the tool runs under `nohup`. Only Linux tells without unsafe code.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

#[cfg(windows)]
fn watch() -> io::Result<()> {
    ctrlc::set_handler(|| clean_up_and(|| std::process::exit(130))).map_err(io::Error::other)
}
