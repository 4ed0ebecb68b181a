//! Files and folders under a passing name, which are removed unless they are kept.

use std::collections::HashSet;
use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, Once, OnceLock, PoisonError, RwLock, RwLockReadGuard};

use crate::parallel::lock;

const PREFIX: &str = ".gamelz-";
const SUFFIX: &str = ".tmp";

static ALL: LazyLock<Mutex<HashSet<PathBuf>>> = LazyLock::new(Mutex::default);
/// Shared while anything is being created or renamed, so that a clean-up misses nothing.
static CHANGING: RwLock<()> = RwLock::new(());
/// Called before the first one is made. A program uses it to start watching for interrupts.
pub(crate) static ON_FIRST_USE: OnceLock<fn()> = OnceLock::new();

pub(super) fn changing() -> RwLockReadGuard<'static, ()> {
    CHANGING.read().unwrap_or_else(PoisonError::into_inner)
}

/// The locks stay held, so no thread starts or finishes a file before `exit` ends the process.
pub(crate) fn remove_all_and(exit: impl FnOnce()) {
    let _changing = CHANGING.write().unwrap_or_else(PoisonError::into_inner);
    let all = lock(&ALL);
    for path in all.iter() {
        remove(path);
    }
    exit();
}

pub(super) fn is_temporary_name(name: &str) -> bool {
    name.starts_with(PREFIX) && name.ends_with(SUFFIX)
}

pub(super) fn remove(path: &Path) {
    drop(fs::remove_file(path).or_else(|_| fs::remove_dir_all(path)));
}

pub(crate) struct Temporary(PathBuf);

impl Temporary {
    /// A file in `directory` that takes after `input`.
    pub fn file(directory: &Path, input: Option<&Metadata>) -> io::Result<(Self, File)> {
        Self::new(directory, |path| create(path, input))
    }

    pub fn folder(directory: &Path) -> io::Result<Self> {
        Ok(Self::new(directory, |path| fs::create_dir(path))?.0)
    }

    fn new<T>(directory: &Path, make: impl Fn(&Path) -> io::Result<T>) -> io::Result<(Self, T)> {
        static FIRST: Once = Once::new();
        static COUNT: AtomicU32 = AtomicU32::new(0);
        if let Some(hook) = ON_FIRST_USE.get() {
            FIRST.call_once(hook);
        }
        let _changing = changing();
        loop {
            let name = format!(
                "{PREFIX}{:x}-{:x}{SUFFIX}",
                std::process::id(),
                COUNT.fetch_add(1, Relaxed)
            );
            let path = directory.join(name);
            match make(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error),
                Ok(made) => {
                    lock(&ALL).insert(path.clone());
                    return Ok((Self(path), made));
                }
            }
        }
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        remove(&self.0);
        lock(&ALL).remove(&self.0);
    }
}

/// Creates a file that is no more open to others than `input`, and always editable.
#[cfg(unix)]
pub(super) fn create(path: &Path, input: Option<&Metadata>) -> io::Result<File> {
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};

    let mode = input.map_or(0o666, |input| input.mode() & 0o666 | 0o600);
    let file = File::options().write(true).create_new(true).mode(mode).open(path)?;
    // Only where its group is set apart does it matter which group that is.
    if let Some(input) = input
        && mode >> 3 & 0o4 != mode & 0o4
    {
        let own = file.metadata()?;
        if own.gid() != input.gid() && fchown(&file, None, Some(input.gid())).is_err() {
            file.set_permissions(fs::Permissions::from_mode(own.mode() & 0o700))?;
        }
    }
    Ok(file)
}

#[cfg(not(unix))]
pub(super) fn create(path: &Path, _: Option<&Metadata>) -> io::Result<File> {
    File::create_new(path)
}
