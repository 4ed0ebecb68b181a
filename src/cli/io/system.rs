//! Two questions for the system that no crate asks without unsafe code.
#![allow(unsafe_code)]

/// Whether the process inherited an "ignore" of `signal`, as under `nohup`.
#[cfg(unix)]
pub fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with a null action the call only fills it in.
    unsafe {
        let mut old: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut old) == 0
            && old.sa_sigaction == libc::SIG_IGN
    }
}

/// Whether the console was opened for this process alone, and so will close with it.
#[cfg(windows)]
pub fn owns_console() -> bool {
    let mut processes = [0; 2];
    // SAFETY: the call writes no more than the two numbers that there is room for.
    unsafe {
        windows_sys::Win32::System::Console::GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1
    }
}

#[cfg(not(windows))]
pub fn owns_console() -> bool {
    false
}
