//! `boot.bin` and `bi2.bin`, with which a disc starts.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::view::{Field, Table, View};

pub const BOOT: Range<u64> = 0..0x440;
pub const BI2: Range<u64> = 0x440..0x2440;

/// From 0, in a game that has several discs.
pub const DISC_NUMBER: Field = Field::u8(0x06);
const WII_MAGIC: (Field, u64) = (Field::u32(0x18), 0x5D1C_9EA3);
const MAGIC: (Field, u64) = (Field::u32(0x1C), 0xC233_9F3D);
const NKIT_MAGIC: (Field, u64) = (Field::u32(0x200), u32::from_be_bytes(*b"NKIT") as u64);
pub const DOL_START: Field = Field::u32(0x420);
pub const FST_START: Field = Field::u32(0x424);
pub const FST_SIZE: Field = Field::u32(0x428);
/// The memory that the apploader sets aside for the table of any of the game's discs.
pub const FST_ROOM: Field = Field::u32(0x42C);
/// The apploader halts on more than this.
pub const MAX_FST_ROOM: u64 = 1 << 20;
const USER_AREA_START: Field = Field::u32(0x434);
const USER_AREA_SIZE: Field = Field::u32(0x438);

/// In `bi2.bin`: the most that the program's sections may total, or 0.
pub const DOL_LIMIT: Field = Field::u32(0x28);

fn has(file: &[u8], (field, magic): (Field, u64)) -> bool {
    View::big_endian(file).get(field) == Ok(magic)
}

fn has_magic(file: &[u8]) -> bool {
    has(file, MAGIC) && !has(file, WII_MAGIC)
}

pub fn describe(file: &[u8]) -> Option<&'static str> {
    // Such are `boot.bin`, and the `ISO.hdr` of other tools.
    let is_only_header = [BOOT.end, BI2.end].contains(&(file.len() as u64));
    (has_magic(file) && !is_only_header).then_some("a GameCube disc image")
}

pub fn caution(disc: &[u8]) -> Option<&'static str> {
    has(disc, NKIT_MAGIC).then_some(
        "NKit has removed the gaps between its files, which can break a game's streamed audio: \
         start from a plain image",
    )
}

/// Where things are on the new disc.
pub struct Positions {
    pub dol_start: u64,
    pub fst_start: u64,
    pub fst_size: u64,
    pub disc_size: u64,
}

/// The `edited` `boot.bin`, made to describe the `new` disc that takes the place of the `old`.
pub fn renewed(edited: &[u8], old: View<'_>, new: &Positions) -> Result<Vec<u8>> {
    if !has_magic(edited) {
        return Err(Error::refused("it no longer has the magic of a GameCube disc at 0x1c"));
    }
    // The user may have asked for more room, for the table of the game's other disc.
    let asked = View::big_endian(edited).get(FST_ROOM)?;
    let asked = if asked <= MAX_FST_ROOM { asked } else { 0 };
    let user_area_start = old.get(USER_AREA_START)?;
    // Swiss takes the sum of the two for the size that the image should have.
    let user_area_size = if new.disc_size == old.size() {
        old.get(USER_AREA_SIZE)?
    } else {
        new.disc_size.saturating_sub(user_area_start)
    };

    let mut header = Table::of(edited, true);
    header.set(DOL_START, new.dol_start)?;
    header.set(FST_START, new.fst_start)?;
    header.set(FST_SIZE, new.fst_size)?;
    header.set(FST_ROOM, old.get(FST_ROOM)?.max(asked).max(new.fst_size))?;
    header.set(USER_AREA_START, user_area_start)?;
    header.set(USER_AREA_SIZE, user_area_size)?;
    Ok(header.bytes)
}
