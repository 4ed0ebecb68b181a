//! Reads and writes a ROM's fields by their offsets, apart from the library.

use std::ops::Range;

/// Renews the header's CRC.
pub fn seal(rom: &mut [u8]) {
    let crc = crc16(&rom[..0x15E]);
    set_u16(rom, 0x15E, crc);
}

pub fn crc16(bytes: &[u8]) -> usize {
    let step = |crc: usize, _| (crc >> 1) ^ ((crc & 1) * 0xA001);
    bytes.iter().fold(0xFFFF, |crc, &byte| (0..8).fold(crc ^ usize::from(byte), step))
}

pub fn u16_at(bytes: &[u8], at: usize) -> usize {
    u16::from_le_bytes(*bytes[at..].first_chunk().unwrap()).into()
}

pub fn u32_at(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes(*bytes[at..].first_chunk().unwrap()) as usize
}

pub fn set_u16(bytes: &mut [u8], at: usize, value: usize) {
    bytes[at..at + 2].copy_from_slice(&(value as u16).to_le_bytes());
}

pub fn set_u32(bytes: &mut [u8], at: usize, value: usize) {
    bytes[at..at + 4].copy_from_slice(&(value as u32).to_le_bytes());
}

/// The part of a `rom` whose offset and size are in these fields.
pub fn section(rom: &[u8], offset_at: usize, size_at: usize) -> &[u8] {
    &rom[u32_at(rom, offset_at)..][..u32_at(rom, size_at)]
}

/// Where the file with this `id` lies.
pub fn file_range(rom: &[u8], id: usize) -> Range<usize> {
    let table = section(rom, 0x48, 0x4C);
    u32_at(table, 8 * id)..u32_at(table, 8 * id + 4)
}
