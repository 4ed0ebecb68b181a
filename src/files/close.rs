//! Closing a file that was written. Dropping one discards the error, which is where network file
//! systems and quotas report that the data is lost.

use std::fs::{File, FileTimes, Metadata};
use std::io;

#[cfg(unix)]
#[allow(unsafe_code)]
pub(crate) fn close(file: File) -> io::Result<()> {
    use std::os::fd::IntoRawFd;
    // SAFETY: the file has given up its descriptor, so nothing uses or closes that again.
    match unsafe { libc::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// Windows reports no failed write when a handle is closed.
#[cfg(not(unix))]
pub(crate) fn close(file: File) -> io::Result<()> {
    drop(file);
    Ok(())
}

/// Gives a written file the modification time of its `input`, and closes it.
pub(crate) fn close_with_time(file: File, input: Option<&Metadata>) -> io::Result<()> {
    // Some file systems cannot set it, which is no reason to lose the data.
    if let Some(Ok(time)) = input.map(Metadata::modified) {
        // FUSE's exFAT sets both times or neither.
        let _ = file.set_times(FileTimes::new().set_modified(time).set_accessed(time));
    }
    close(file)
}
