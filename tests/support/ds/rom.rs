//! Builds a ROM in Nintendo's order.

use std::ops::Range;

use gamelz::Level;

use super::super::archives::{self, Entry};
use super::super::codec::BLZ;
use super::super::data::mixed;
use super::fields::{crc16, seal, set_u16, set_u32, u32_at};

pub const ARM9_ADDRESS: usize = 0x0200_0000;
const ARM7_ADDRESS: usize = 0x0380_0000;
/// The start of the ARM9 code, which a card encrypts. Programs start after it.
pub const SECURE_AREA_HEAD: usize = 0x800;
pub const ARM9_FOOTER: &[u8] = b"\x21\x06\xC0\xDE\x00\x09\0\0\0\0\0\0";
/// Where [`arm9`] keeps its end address.
pub const ARM9_END_FIELD: usize = 0x900;
pub const ARM9_AUTOLOAD_END_FIELD: usize = ARM9_END_FIELD - 16;

#[derive(Clone)]
pub struct Rom {
    /// With its footer, if it has one.
    pub arm9: Vec<u8>,
    pub arm7: Vec<u8>,
    pub banner: Vec<u8>,
    /// By file id. The table lists them backwards, so that no overlay id is a file id for long.
    pub overlays: Vec<Overlay>,
    /// By path. One that ends in `/` is a directory.
    pub files: Vec<(String, Vec<u8>)>,
    pub alignment: usize,
    /// As in early homebrew, the code follows the header at once, and there is no secure area.
    pub is_compact: bool,
    /// What lies at the used size.
    pub trailer: Vec<u8>,
    pub dsi: Option<Dsi>,
    pub is_trimmed: bool,
}

#[derive(Clone)]
pub struct Overlay {
    pub bytes: Vec<u8>,
    pub memory_size: usize,
    /// 1 is BLZ, and 2 signed.
    pub flags: usize,
}

#[derive(Clone, Copy)]
pub struct Dsi {
    pub unit: u8,
    pub has_hashes: bool,
    /// How much lies free before its ARM9i code.
    pub room: usize,
}

impl Default for Rom {
    fn default() -> Self {
        Self {
            arm9: [&arm9(0x5000), ARM9_FOOTER].concat(),
            arm7: vec![7; 0x100],
            banner: banner(1),
            overlays: Vec::new(),
            files: Vec::new(),
            alignment: 0x200,
            is_compact: false,
            trailer: Vec::new(),
            dsi: None,
            is_trimmed: false,
        }
    }
}

/// Plain code of this `size`, with the head that Nintendo's tools give it.
pub fn arm9(size: usize) -> Vec<u8> {
    let mut code = mixed(9, size, 40);
    code[ARM9_END_FIELD..][..16]
        .copy_from_slice(b"\0\0\0\0\0\0\0\0\x21\x06\xC0\xDE\xDE\xC0\x06\x21");
    set_u32(&mut code, ARM9_AUTOLOAD_END_FIELD, ARM9_ADDRESS + size);
    code
}

/// `code` as BLZ.
pub fn compressed(code: &[u8]) -> Vec<u8> {
    BLZ.encode(code, Level::Default)
}

/// The same for [`arm9`], with its end address and its footer.
pub fn compressed_arm9(code: &[u8]) -> Vec<u8> {
    let mut file = compressed(code);
    let end = ARM9_ADDRESS + file.len();
    set_u32(&mut file, ARM9_END_FIELD, end);
    [&file, ARM9_FOOTER].concat()
}

impl Overlay {
    pub fn plain(code: &[u8]) -> Self {
        Self { bytes: code.into(), memory_size: code.len(), flags: 0 }
    }

    pub fn compressed(code: &[u8]) -> Self {
        Self { bytes: compressed(code), memory_size: code.len(), flags: 1 }
    }
}

/// What each CRC of a banner covers, with the first version that has it.
pub const BANNER_PARTS: [(usize, Range<usize>); 4] =
    [(1, 0x20..0x840), (2, 0x20..0x940), (3, 0x20..0xA40), (0x103, 0x1240..0x23C0)];

/// It has our name in every language, and no icon.
pub fn banner(version: usize) -> Vec<u8> {
    let parts = BANNER_PARTS.into_iter().filter(|(first, _)| *first <= version);
    let mut banner = vec![0; parts.clone().next_back().unwrap().1.end];
    set_u16(&mut banner, 0, version);
    for title in banner[0x240..0x840].chunks_mut(0x100) {
        (0..).step_by(2).zip(b"gamelz").for_each(|(at, &letter)| title[at] = letter);
    }
    for (at, (_, covered)) in (2..).step_by(2).zip(parts) {
        let crc = crc16(&banner[covered]);
        set_u16(&mut banner, at, crc);
    }
    banner
}

impl Rom {
    pub fn with_files(files: &[(&str, &[u8])]) -> Self {
        let files = files.iter().map(|&(path, bytes)| (path.into(), bytes.into()));
        Self { files: files.collect(), ..Self::default() }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let header_size = if self.dsi.is_some() { 0x1000 } else { 0x200 };
        let mut rom = vec![0; if self.is_compact { header_size } else { 0x4000 }];
        rom[..16].copy_from_slice(b"GAMELZ\0\0\0\0\0\0####");
        self.add_section(&mut rom, &self.arm9, 0x20, 0x2C);
        let arm9_size = self.arm9.strip_suffix(ARM9_FOOTER).unwrap_or(&self.arm9).len();
        let fields = [
            (0x24, ARM9_ADDRESS + SECURE_AREA_HEAD),
            (0x28, ARM9_ADDRESS),
            (0x2C, arm9_size),
            (0x34, ARM7_ADDRESS),
            (0x38, ARM7_ADDRESS),
            // The card's timing.
            (0x60, 0x0058_6000),
            (0x84, 0x4000),
        ];
        fields.into_iter().for_each(|(at, value)| set_u32(&mut rom, at, value));
        if !self.is_compact {
            // A card does not give a program what lies below.
            rom.resize(rom.len().max(0x8000), 0xFF);
        }
        self.add_file_system(&mut rom);

        let used = rom.len();
        set_u32(&mut rom, 0x80, used);
        rom.extend(&self.trailer);
        if let Some(dsi) = self.dsi {
            self.add_dsi(&mut rom, dsi);
        }
        let capacity = rom.len().next_power_of_two().max(128 << 10);
        rom[0x14] = (capacity >> 17).ilog2() as u8;
        if !self.is_trimmed {
            rom.resize(capacity, 0xFF);
        }
        let secure_area_crc = if self.is_compact { 0 } else { crc16(&rom[0x4000..0x8000]) };
        set_u16(&mut rom, 0x6C, secure_area_crc);
        let logo_crc = crc16(&rom[0xC0..0x15C]);
        set_u16(&mut rom, 0x15C, logo_crc);
        seal(&mut rom);
        rom
    }

    /// Returns where the bytes start and end.
    fn add(&self, rom: &mut Vec<u8>, bytes: &[u8]) -> [usize; 2] {
        rom.resize(rom.len().next_multiple_of(self.alignment), 0xFF);
        rom.extend(bytes);
        [rom.len() - bytes.len(), rom.len()]
    }

    fn add_section(&self, rom: &mut Vec<u8>, bytes: &[u8], offset_at: usize, size_at: usize) {
        let [start, _] = self.add(rom, bytes);
        set_u32(rom, offset_at, start);
        set_u32(rom, size_at, bytes.len());
    }

    fn add_file_system(&self, rom: &mut Vec<u8>) {
        if !self.overlays.is_empty() {
            self.add_section(rom, &self.overlay_table(), 0x50, 0x54);
        }
        let mut ranges: Vec<_> =
            self.overlays.iter().map(|one| self.add(rom, &one.bytes)).collect();
        self.add_section(rom, &self.arm7, 0x30, 0x3C);
        let entries: Vec<Entry> =
            self.files.iter().map(|(path, bytes)| (path.as_bytes(), &bytes[..])).collect();
        let (names, files) = archives::nitro_names(&entries, ranges.len());
        self.add_section(rom, &names, 0x40, 0x44);
        self.add_section(rom, &vec![0; 8 * (ranges.len() + files.len())], 0x48, 0x4C);
        let [banner, _] = self.add(rom, &self.banner);
        set_u32(rom, 0x68, banner);
        ranges.extend(files.into_iter().map(|bytes| self.add(rom, bytes)));
        for (at, number) in (u32_at(rom, 0x48)..).step_by(4).zip(ranges.concat()) {
            set_u32(rom, at, number);
        }
    }

    pub fn overlay_table(&self) -> Vec<u8> {
        let row = |(id, (file, overlay)): (usize, (usize, &Overlay))| {
            // As in real tables, a plain overlay's stored size is not 0.
            let stored = overlay.flags << 24 | overlay.bytes.len();
            [id, 0x0210_0000, overlay.memory_size, 0x40, 0, 0, file, stored]
        };
        let numbers = self.overlays.iter().enumerate().rev().enumerate().flat_map(row);
        numbers.flat_map(|number| (number as u32).to_le_bytes()).collect()
    }

    fn add_dsi(&self, rom: &mut Vec<u8>, dsi: Dsi) {
        rom[0x12] = dsi.unit;
        set_u32(rom, 0x208, self.banner.len());
        if dsi.has_hashes {
            self.add_section(rom, b"sector hashes", 0x1F0, 0x1F4);
            self.add_section(rom, b"block hashes", 0x1F8, 0x1FC);
        }
        rom.resize(rom.len() + dsi.room, 0xFF);
        self.add_section(rom, b"ARM9i code", 0x1C0, 0x1CC);
        self.add_section(rom, b"ARM7i code", 0x1D0, 0x1DC);
        let total = rom.len();
        set_u32(rom, 0x210, total);
    }
}
