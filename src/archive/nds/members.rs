//! Which members a ROM may have, and the changes to those that describe themselves.

use std::io;

use super::rom::Rom;
use super::section::Section;
use super::{DATA, banner, header};
use crate::archive::writing::{Draft, File};
use crate::ds_code;
use crate::error::Result;
use crate::nlz::arm9::{self, Arm9};
use crate::view::View;

/// The most code that the firmware loads for a processor.
const MAX_CODE_SIZE: u64 = 0x3B_FE00;

pub(super) fn top_folder(path: &str) -> &str {
    path.split_once('/').map_or(path, |(top, _)| top)
}

/// The number in the draft of a section, if the ROM has it and it is a member.
pub(super) fn number_of_section(draft: &Draft<'_>, section: Section) -> Option<usize> {
    draft.number_of(section.facts().member?).ok()
}

/// Refuses entries that were added or removed outside `data`.
pub(super) fn check_entries(draft: &mut Draft<'_>) -> Result<()> {
    // Tools make it, whether or not there is anything to put in it.
    if !draft.old_directories.contains(ds_code::OVERLAY_FOLDER) {
        draft.directories.remove(ds_code::OVERLAY_FOLDER);
    }
    draft.check_fixed_entries(DATA, "a ROM")
}

/// Refuses a header that would put the rest of the ROM elsewhere, and returns the ARM9's address.
fn check_header(file: &File<'_>, rom: &Rom<'_>) -> io::Result<u64> {
    file.check_same_size()?;
    let check = |bytes: &[u8]| {
        let new = View::little_endian(bytes);
        if new.get(header::HAS_DSI_MODE)? != rom.header.get(header::HAS_DSI_MODE)? {
            return Err(file.refusal("its unit code cannot change between DS and DSi"));
        }
        new.get(header::ARM9.load_address)
    };
    Ok(file.location().with_bytes(check)??)
}

/// Brings `arm9.bin` and the banner in line with the edits.
pub(super) fn follow_edits(draft: &mut Draft<'_>, rom: &Rom<'_>) -> io::Result<()> {
    let load_address = check_header(&draft.files[draft.number_of(header::FILE)?], rom)?;
    follow_arm9(draft, rom, load_address)?;
    for section in [Section::Arm9, Section::Arm7] {
        if let Some(file) = number_of_section(draft, section) {
            check_code_size(&draft.files[file], section)?;
        }
    }
    if let Some(file) = number_of_section(draft, Section::Banner)
        && draft.files[file].is_changed()
    {
        draft.files[file].rewrite(|new| banner::renewed(new, rom.bytes(Section::Banner)))?;
    }
    Ok(())
}

fn check_code_size(file: &File<'_>, section: Section) -> io::Result<()> {
    if !file.is_changed() {
        return Ok(());
    }
    match stated_size(file, section)? {
        0 => Err(file.refusal("it is empty, and a ROM cannot start without it").into()),
        size => Ok(file.check_limit("the code", size, MAX_CODE_SIZE, "bytes")?),
    }
}

/// The size that the header gives for the `section` that `file` is.
pub(super) fn stated_size(file: &File<'_>, section: Section) -> io::Result<u64> {
    if section != Section::Arm9 {
        return Ok(file.size);
    }
    file.location().with_bytes(|bytes| arm9::split_footer(bytes).0.len() as u64)
}

fn follow_arm9(draft: &mut Draft<'_>, rom: &Rom<'_>, load_address: u64) -> io::Result<()> {
    let old_address = rom.header.get(header::ARM9.load_address)?;
    let number = draft.number_of(ds_code::ARM9_FILE)?;
    let file = &mut draft.files[number];
    if !file.is_changed() && load_address == old_address {
        return Ok(());
    }
    let old = rom.arm9();
    let arm9 = Arm9::loaded_at(Some(load_address as u32), old.bytes);
    let mut warning = None;
    file.rewrite(|new| {
        let sizes = old.sizes_of_replacement(new)?;
        let mut new = new.to_vec();
        warning = arm9.fit(&mut new, ds_code::compressed_size(sizes))?;
        Ok(new)
    })?;
    draft.warnings.extend(warning.map(|warning| format!("member {}: {warning}", file.path)));
    Ok(())
}
