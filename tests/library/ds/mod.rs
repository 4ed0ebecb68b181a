//! Nintendo DS ROMs. Results are read by their fields' offsets, as a console would.

mod cautions;
mod code;
mod layout;
mod reading;

use gamelz::archive::{self, Built, Contents};

use crate::support::ds::fields::{crc16, seal, set_u32, u16_at};

/// `rom` with `files` put in, and the members `gone` taken out.
fn try_edit(rom: &[u8], files: &[(&str, &[u8])], gone: &[&str]) -> Result<Built, gamelz::Error> {
    let mut contents = Contents::from(&archive::parse(rom).unwrap());
    let is_replaced = |name: &str| files.iter().any(|file| file.0 == name);
    contents.files.retain(|(name, _)| !gone.contains(&name.as_str()) && !is_replaced(name));
    contents.files.extend(files.iter().map(|&(name, bytes)| (name.into(), bytes)));
    let built = archive::rebuild(rom, &contents)?;
    assert_eq!(u16_at(&built.bytes, 0x15E), crc16(&built.bytes[..0x15E]));
    Ok(built)
}

/// For an edit that earns no warning.
#[track_caller]
fn edit(rom: &[u8], files: &[(&str, &[u8])]) -> Vec<u8> {
    let built = try_edit(rom, files, &[]).unwrap();
    assert_eq!(built.warnings, [""; 0]);
    built.bytes
}

/// For an edit that earns one warning, with these `words`.
#[track_caller]
fn edit_warning(rom: &[u8], files: &[(&str, &[u8])], words: &str) -> Vec<u8> {
    let Built { bytes, warnings, .. } = try_edit(rom, files, &[]).unwrap();
    assert!(warnings.len() == 1 && warnings[0].contains(words), "{warnings:?}");
    bytes
}

#[track_caller]
fn assert_refused(result: Result<Built, gamelz::Error>, words: &str) {
    let error = result.map(|built| built.warnings).unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

/// `rom`, with these fields set and its header's CRC renewed.
fn with_fields(mut rom: Vec<u8>, fields: &[(usize, usize)]) -> Vec<u8> {
    fields.iter().for_each(|&(at, value)| set_u32(&mut rom, at, value));
    seal(&mut rom);
    rom
}

fn member(rom: &[u8], name: &str) -> Vec<u8> {
    let members = archive::parse(rom).unwrap().members;
    members.iter().find(|member| member.name == name).unwrap().data.into()
}

fn names(rom: &[u8]) -> Vec<String> {
    archive::parse(rom).unwrap().members.into_iter().map(|member| member.name).collect()
}
