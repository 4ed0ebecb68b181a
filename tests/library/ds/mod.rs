//! Nintendo DS ROMs. Results are read by their fields' offsets, as a console would.

mod cautions;
mod code;
mod layout;
mod reading;

use gamelz::archive::Built;

use crate::editing::{self, assert_refused, member, names, silent, warned};
use crate::support::ds::fields::{crc16, seal, set_u32, u16_at};

/// `rom` with `files` put in, and the members `gone` taken out.
fn try_edit(rom: &[u8], files: &[(&str, &[u8])], gone: &[&str]) -> Result<Built, gamelz::Error> {
    let built = editing::try_edit(rom, files, gone)?;
    assert_eq!(u16_at(&built.bytes, 0x15E), crc16(&built.bytes[..0x15E]));
    Ok(built)
}

/// For an edit that earns no warning.
#[track_caller]
fn edit(rom: &[u8], files: &[(&str, &[u8])]) -> Vec<u8> {
    silent(try_edit(rom, files, &[]))
}

/// For an edit that earns one warning, with these `words`.
#[track_caller]
fn edit_warning(rom: &[u8], files: &[(&str, &[u8])], words: &str) -> Vec<u8> {
    warned(try_edit(rom, files, &[]), words)
}

/// `rom`, with these fields set and its header's CRC renewed.
fn with_fields(mut rom: Vec<u8>, fields: &[(usize, usize)]) -> Vec<u8> {
    fields.iter().for_each(|&(at, value)| set_u32(&mut rom, at, value));
    seal(&mut rom);
    rom
}
