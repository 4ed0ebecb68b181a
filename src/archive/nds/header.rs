//! The header's fields, and how a ROM is recognised by them. It has no magic: not even the logo is
//! always Nintendo's.

use std::ops::Range;

use super::crc::crc16;
use crate::error::Result;
use crate::view::{Field, View};

pub const FILE: &str = "header.bin";
pub const SIZE: u64 = 0x200;
pub const DSI_SIZE: u64 = 0x1000;
/// With its padding, as on a card.
pub const PADDED_SIZE: u64 = 0x4000;

pub const GAME_CODE: Field = Field::u32(0x0C);
pub const UNIT: Field = Field::u8(0x12);
pub const HAS_DSI_MODE: Field = UNIT.bits(1..2);
/// The value of [`UNIT`] for a program that does not run on a DS.
pub const DSI_ONLY: u64 = 3;
/// The card holds [`CAPACITY_UNIT`] times two to this power.
pub const CAPACITY: Field = Field::u8(0x14);
pub const CAPACITY_UNIT: u64 = 128 << 10;
pub const SECURE_AREA_CRC: Field = Field::u16(0x6C);
pub const USED_SIZE: Field = Field::u32(0x80);
const HEADER_SIZE: Field = Field::u32(0x84);
/// Where the saves start on a NAND card, counted in [`CAPACITY_UNIT`]s. 0 on any other.
pub const ROM_AREA_END: Field = Field::u16(0x94);
/// With its CRC, which ends it.
pub const LOGO: Range<usize> = 0xC0..0x15E;
const LOGO_CRC: Field = Field::u16(0x15C);
/// Of all that stands before it.
pub const CRC: Field = Field::u16(0x15E);
/// Set in the DS games that came out after the DSi.
pub const IS_SIGNED: Field = Field::u8(0x1BF).bits(6..7);
pub const SIGNATURE: Range<usize> = 0xF80..0x1000;
/// Not a field of Nintendo's: fan tools keep the used size here too.
pub const USED_SIZE_COPY: Field = Field::u32(0x1000);

/// What only a DSi's header has.
pub mod dsi {
    use super::{Field, Range};

    pub const TOTAL_SIZE: Field = Field::u32(0x210);
    /// Where the two encrypted areas start.
    pub const MODCRYPT_OFFSETS: [Field; 2] = [Field::u32(0x220), Field::u32(0x228)];
    /// Of the code and the banner.
    pub const HMACS: Range<usize> = 0x300..0x378;
}

/// Where a processor's code lies, and where it runs.
pub struct Program {
    pub offset: Field,
    entry: Field,
    pub load_address: Field,
    pub size: Field,
}

pub const ARM9: Program = Program::at(0x20);
pub const ARM7: Program = Program::at(0x30);

impl Program {
    const fn at(at: u64) -> Self {
        Self {
            offset: Field::u32(at),
            entry: Field::u32(at + 4),
            load_address: Field::u32(at + 8),
            size: Field::u32(at + 12),
        }
    }

    /// Whether it is loaded into memory, and started within itself.
    fn can_run(&self, header: View<'_>) -> Result<bool> {
        const MEMORY: Range<u64> = 0x0200_0000..0x0400_0000;
        let start = header.get(self.load_address)?;
        let code = start..start + header.get(self.size)?;
        Ok(MEMORY.contains(&start) && code.contains(&header.get(self.entry)?))
    }

    fn lies_in(&self, file: View<'_>) -> Result<bool> {
        let offset = file.get(self.offset)?;
        Ok(offset > CRC.at && offset + file.get(self.size)? <= file.size())
    }
}

/// The size of the `header.bin` that starts with `header`. A hand-made header may have anything
/// for a unit, so there has to be room for a DSi's too.
pub fn size_of(header: View<'_>) -> Result<u64> {
    let is_dsi = header.get(HAS_DSI_MODE)? == 1 && header.get(ARM9.offset)? >= DSI_SIZE;
    Ok(if is_dsi { DSI_SIZE } else { SIZE })
}

pub fn capacity_in_bytes(capacity: u64) -> u64 {
    CAPACITY_UNIT << capacity.min(32)
}

/// The least capacity that holds `size` bytes.
pub fn capacity_for(size: u64) -> u64 {
    size.div_ceil(CAPACITY_UNIT).next_power_of_two().ilog2().into()
}

pub fn crc_of(header: View<'_>) -> Result<u64> {
    Ok(crc16(header.part(0, CRC.at, "the header")?.bytes))
}

pub fn has_right_crc(header: View<'_>) -> bool {
    header.get(CRC).is_ok_and(|stored| crc_of(header) == Ok(stored))
}

/// Whether it claims the one logo with which a console starts a card.
pub fn has_nintendos_logo(header: View<'_>) -> bool {
    header.get(LOGO_CRC) == Ok(0xCF56)
}

pub fn can_run(header: View<'_>) -> Result<bool> {
    Ok(ARM9.can_run(header)? && ARM7.can_run(header)?)
}

pub fn describe(file: &[u8]) -> Option<&'static str> {
    let file = View::little_endian(file);
    if is_rom(file) == Ok(true) {
        return Some("a Nintendo DS ROM");
    }
    has_loader(file).then_some("a Nintendo DS ROM behind a loader")
}

/// Whether the header comes second, after a loader for a card in the GBA slot.
pub fn has_loader(file: View<'_>) -> bool {
    const ARM_BRANCH: u64 = 0xEA;
    file.u8(3) == Ok(ARM_BRANCH)
        && !has_right_crc(file)
        && file.rest(SIZE, "the header").is_ok_and(|rom| is_rom(rom) == Ok(true))
}

/// Any two signs are enough, so that a cut or damaged ROM is still named.
fn is_rom(file: View<'_>) -> Result<bool> {
    let is_header_size = [SIZE, DSI_SIZE, PADDED_SIZE].contains(&file.size());
    if is_header_size && file.get(ARM9.offset)? >= file.size() {
        // It is a ROM's `header.bin`.
        return Ok(false);
    }
    let can_run = can_run(file)?;
    if can_run && [SIZE, PADDED_SIZE].contains(&file.get(HEADER_SIZE)?) {
        return Ok(true);
    }
    Ok((can_run || ARM9.lies_in(file)?) && has_right_crc(file))
}
