//! The code of a DS game, in a ROM or in a folder as ndstool leaves it.
//!
//! Whether a file is BLZ is not guessed. The head of `arm9.bin` says so, and the overlay tables say
//! it for the overlays. The game goes by that alone, so it has to follow every edit.

pub(crate) mod overlay_table;
mod storage;

pub(crate) use storage::{Code, Storage, compressed_size, is_compressed};

pub(crate) const ARM9_FILE: &str = "arm9.bin";
pub(crate) const ARM9_TABLE_FILE: &str = "y9.bin";
pub(crate) const ARM7_TABLE_FILE: &str = "y7.bin";
pub(crate) const OVERLAY_FOLDER: &str = "overlay";

/// An overlay is called by its file id, which need not be its overlay id.
pub(crate) fn overlay_name(file_id: u64) -> String {
    format!("overlay_{file_id:04}.bin")
}

pub(crate) fn overlay_path(file_id: u64) -> String {
    format!("{OVERLAY_FOLDER}/{}", overlay_name(file_id))
}
