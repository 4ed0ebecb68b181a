//! The parts of a ROM that its header points to.

use super::header::{ARM7, ARM9};
use crate::ds_code::{ARM7_TABLE_FILE, ARM9_FILE, ARM9_TABLE_FILE};
use crate::view::Field;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Arm9,
    Arm7,
    Arm9Overlays,
    Arm7Overlays,
    Banner,
    Fnt,
    Fat,
    Debug,
    Arm9i,
    Arm7i,
    SectorHashes,
    BlockHashes,
}

/// What is the same for a section in every ROM.
pub(super) struct Facts {
    /// For errors.
    pub title: &'static str,
    /// What it is called, if it is a member.
    pub member: Option<&'static str>,
    pub offset: Field,
    /// Only a DSi's header has the banner's.
    pub size: Field,
}

impl Section {
    pub const OF_DS: [Self; 8] = [
        Self::Arm9,
        Self::Arm7,
        Self::Arm9Overlays,
        Self::Arm7Overlays,
        Self::Banner,
        Self::Fnt,
        Self::Fat,
        Self::Debug,
    ];
    pub const OF_DSI: [Self; 4] = [Self::Arm9i, Self::Arm7i, Self::SectorHashes, Self::BlockHashes];
    pub const OVERLAY_TABLES: [Self; 2] = [Self::Arm9Overlays, Self::Arm7Overlays];

    pub fn facts(self) -> Facts {
        let (title, member, offset, size) = match self {
            Self::Arm9 => ("the ARM9 code", Some(ARM9_FILE), ARM9.offset.at, ARM9.size.at),
            Self::Arm7 => ("the ARM7 code", Some("arm7.bin"), ARM7.offset.at, ARM7.size.at),
            Self::Arm9Overlays => ("the ARM9 overlay table", Some(ARM9_TABLE_FILE), 0x50, 0x54),
            Self::Arm7Overlays => ("the ARM7 overlay table", Some(ARM7_TABLE_FILE), 0x58, 0x5C),
            Self::Banner => ("the banner", Some("banner.bin"), 0x68, 0x208),
            Self::Fnt => ("the table of names", None, 0x40, 0x44),
            Self::Fat => ("the table of files", None, 0x48, 0x4C),
            Self::Debug => ("the debug code", None, 0x160, 0x164),
            Self::Arm9i => ("the ARM9i code", None, 0x1C0, 0x1CC),
            Self::Arm7i => ("the ARM7i code", None, 0x1D0, 0x1DC),
            Self::SectorHashes => ("the sector hashes", None, 0x1F0, 0x1F4),
            Self::BlockHashes => ("the block hashes", None, 0x1F8, 0x1FC),
        };
        Facts { title, member, offset: Field::u32(offset), size: Field::u32(size) }
    }
}
