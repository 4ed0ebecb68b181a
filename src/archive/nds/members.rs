//! Which members a ROM may have, and the changes to those that describe themselves.

use std::collections::HashSet;
use std::io;

use super::rom::Rom;
use super::section::Section;
use super::{DATA, banner, header};
use crate::archive::writing::{Draft, File, of_member};
use crate::ds_code;
use crate::error::{Error, Result};
use crate::nlz::arm9::{self, Arm9};
use crate::view::View;

/// The most code that the firmware loads for a processor.
const MAX_CODE_SIZE: u64 = 0x3B_FE00;

pub(super) fn top_folder(path: &str) -> &str {
    path.split_once('/').map_or(path, |(top, _)| top)
}

/// Whether an entry lies in `data`, the only place where entries may come and go.
pub(super) fn is_data(path: &str) -> bool {
    path.split_once('/').is_some_and(|(top, _)| top == DATA)
}

/// The number in the draft of the member at `path`.
pub(super) fn number_of(draft: &Draft<'_>, path: &str) -> Result<usize> {
    let number = draft.files.iter().position(|file| file.path == path);
    number.ok_or_else(|| missing(path))
}

/// The same for a section, if the ROM has it and it is a member.
pub(super) fn number_of_section(draft: &Draft<'_>, section: Section) -> Option<usize> {
    number_of(draft, section.facts().member?).ok()
}

fn missing(path: &str) -> Error {
    of_member(path, Error::refused("it is missing, and a ROM can lose files only from data/"))
}

/// Refuses entries that were added or removed outside `data`.
pub(super) fn check_entries(draft: &mut Draft<'_>) -> Result<()> {
    let is_fixed = |path: &&str| !is_data(path);
    // Neither is stored. Tools make both, whether or not there is anything to put in them.
    draft.directories.insert(DATA);
    if !draft.old_directories.contains(ds_code::OVERLAY_FOLDER) {
        draft.directories.remove(ds_code::OVERLAY_FOLDER);
    }
    let paths: HashSet<_> = draft.files.iter().map(|file| file.path).collect();
    let old_paths = draft.old_files().map(|old| old.path.as_str());
    if let Some(path) = old_paths.filter(is_fixed).find(|path| !paths.contains(path)) {
        return Err(missing(path));
    }
    let new_files = draft.files.iter().filter(|file| file.old.is_none()).map(|file| file.path);
    let new_directories = draft.directories.difference(&draft.old_directories).copied();
    match new_files.chain(new_directories).find(is_fixed) {
        Some(path) => Err(of_member(
            path,
            Error::refused("it is new, and a ROM can gain files only in data/"),
        )),
        None => Ok(()),
    }
}

/// Refuses a header that would put the rest of the ROM elsewhere, and returns the ARM9's address.
fn check_header(file: &File<'_>, rom: &Rom<'_>) -> io::Result<u64> {
    let (size, old_size) = (file.size, rom.header.size());
    if size != old_size {
        return Err(file.refusal(format!("it has {size} bytes, and must have {old_size}")).into());
    }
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
    let load_address = check_header(&draft.files[number_of(draft, header::FILE)?], rom)?;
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
    let number = number_of(draft, ds_code::ARM9_FILE)?;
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
