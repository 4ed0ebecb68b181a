//! File systems on which each spelling of a path has an inode number of its own.
//!
//! FUSE's exFAT, as on a memory card, is one: `GameData` and `gamedata` are one folder, and do not
//! look it.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::Mutex;

use crate::parallel::lock;

/// Each device that has been examined, and whether it is one of those.
static DEVICES: Mutex<Vec<(u64, bool)>> = Mutex::new(Vec::new());

/// The one spelling that stands for `path`, if it is on such a `device` and has others.
pub(super) fn if_inodes_mislead(path: &Path, device: u64) -> Option<String> {
    let known = lock(&DEVICES).iter().find(|known| known.0 == device).map(|known| known.1);
    if known == Some(false) {
        return None;
    }
    let real = path.canonicalize().ok()?;
    // The name of the mount point belongs to another file system.
    let is_on_device = |entry: &&Path| {
        entry.parent().is_some_and(|above| above.metadata().is_ok_and(|at| at.dev() == device))
    };
    let has_letter = |entry: &&Path| name_of(entry).iter().any(u8::is_ascii_alphabetic);
    let entry = real.ancestors().take_while(is_on_device).find(has_letter)?;
    let misleads = known.unwrap_or_else(|| {
        let misleads = has_inode_for_each_spelling(entry);
        lock(&DEVICES).push((device, misleads));
        misleads
    });
    misleads.then(|| real.to_string_lossy().to_lowercase())
}

fn name_of(entry: &Path) -> &[u8] {
    entry.file_name().map_or(&[], OsStr::as_bytes)
}

fn has_inode_for_each_spelling(entry: &Path) -> bool {
    let swap_case = |&byte: &u8| if byte.is_ascii_alphabetic() { byte ^ 0x20 } else { byte };
    let other = OsString::from_vec(name_of(entry).iter().map(swap_case).collect());
    let inode = |path: &Path| path.symlink_metadata().ok().map(|metadata| metadata.ino());
    let other_inode = inode(&entry.with_file_name(&other));
    if other_inode.is_none() || other_inode == inode(entry) {
        return false;
    }
    // They may really be two files.
    let Ok(listing) = super::directory_of(entry).read_dir() else { return false };
    let is_either = |name: &OsString| *name == other || name.as_bytes() == name_of(entry);
    listing.flatten().map(|listed| listed.file_name()).filter(is_either).count() < 2
}
