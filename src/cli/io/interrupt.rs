//! Removes the temporary files when the process is interrupted.
//!
//! Without this a tool still works, and would only leave a file behind. So failures are ignored.

use crate::files::remove_all_and;

#[cfg(unix)]
pub fn watch() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

    let (ready, is_ready) = std::sync::mpsc::channel::<()>();
    // The thread catches the signals itself: were it not to start, they would be swallowed.
    drop(std::thread::Builder::new().stack_size(128 << 10).spawn(move || {
        let wanted = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ].into_iter();
        let signals = signal_hook::iterator::Signals::new(
            wanted.filter(|&signal| !super::system::is_ignored(signal)),
        );
        drop(ready);
        // With SIGXFSZ caught, a write past the file size limit is an ordinary error.
        if let Ok(mut signals) = signals
            && let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ)
        {
            // Dying of the signal tells a calling shell to stop too.
            remove_all_and(|| drop(signal_hook::low_level::emulate_default_handler(signal)));
        }
    }));
    let _ = is_ready.recv();
}

#[cfg(windows)]
pub fn watch() {
    drop(ctrlc::set_handler(|| remove_all_and(|| std::process::exit(130))));
}
