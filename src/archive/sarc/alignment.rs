//! The alignment that a member needs. A SARC stores none, but games hand its data to the GPU as it
//! lies, and crash if that is wrong.

use super::read::Tables;
use crate::archive::layout::AlignedMember;
use crate::archive::writing::{NewData, lowest_bit};
use crate::view::{Field, View};

/// What every member has.
pub(super) const LEAST: u64 = 4;
/// The most that any known kind of member needs.
pub(super) const MAX_INFERRED: u64 = 0x2000;
/// A header that asks for more is not believed.
const MAX_STATED: u64 = 0x1_0000;

// The header that most of Nintendo's files have on the Switch.
const COMMON_BYTE_ORDER: Field = Field::u16(0x0C);
const COMMON_ALIGNMENT_SHIFT: Field = Field::u8(0x0E);
const COMMON_FILE_SIZE: Field = Field::u32(0x1C);
// The header of a Wii U model.
const MODEL_BYTE_ORDER: Field = Field::u16(0x08);
const MODEL_ALIGNMENT: Field = Field::u32(0x10);
// The footer of a layout's image.
const IMAGE_BYTE_ORDER: Field = Field::u16(0x04);
const IMAGE_ALIGNMENT: Field = Field::u16(0x20);

/// `bytes`, in the order that their byte order mark asks for.
fn ordered(bytes: &[u8], mark: Field) -> Option<View<'_>> {
    [View::big_endian(bytes), View::little_endian(bytes)]
        .into_iter()
        .find(|view| view.get(mark) == Ok(0xFEFF))
}

fn in_common_header(member: &NewData<'_>) -> Option<u64> {
    let header = ordered(&member.head, COMMON_BYTE_ORDER)?;
    if header.get(COMMON_FILE_SIZE) != Ok(member.size) {
        return None;
    }
    1u64.checked_shl(header.get(COMMON_ALIGNMENT_SHIFT).ok()? as u32)
}

fn in_model_header(member: &NewData<'_>) -> Option<u64> {
    let header = View::big_endian(&member.head);
    let is_model = member.head.starts_with(b"FRES") && header.get(MODEL_BYTE_ORDER) == Ok(0xFEFF);
    if is_model { header.get(MODEL_ALIGNMENT).ok() } else { None }
}

fn in_image_footer(member: &NewData<'_>) -> Option<u64> {
    if !member.tail.starts_with(b"FLIM") {
        return None;
    }
    ordered(&member.tail, IMAGE_BYTE_ORDER)?.get(IMAGE_ALIGNMENT).ok()
}

/// What a member's own header or footer asks for.
pub(super) fn stated(member: &NewData<'_>) -> u64 {
    let holds_others = member.head.starts_with(b"Gfx2") || member.head.starts_with(b"SARC");
    let stated = [
        in_common_header(member),
        in_model_header(member),
        in_image_footer(member),
        holds_others.then_some(MAX_INFERRED),
    ];
    let is_believable = |&value: &u64| value.is_power_of_two() && value <= MAX_STATED;
    stated.into_iter().flatten().filter(is_believable).fold(LEAST, u64::max)
}

/// What members that start so are seen to have.
const BY_MAGIC: &[(&[u8], u64)] = &[
    (b"FFNT", MAX_INFERRED),
    (b"BNSH", MAX_INFERRED),
    (b"AAHS", MAX_INFERRED),
    (b"BAHS", MAX_INFERRED),
    (b"SHAA", MAX_INFERRED),
    (b"SHAB", MAX_INFERRED),
    (b"FSHA", 0x1000),
    (b"MsgStdBn\xFF\xFE", 0x80),
    // The 3DS's models, fonts, shaders and textures.
    (b"CGFX", 0x80),
    (b"BCH", 0x80),
    (b"CFNT", 0x80),
    (b"DVLB", 0x80),
    (b"CTPK", 0x10),
    // Sound.
    (b"CWAV", 0x20),
    (b"FWAV", 0x20),
];

fn by_content(member: &NewData<'_>) -> u64 {
    // The footer of a 3DS layout's image.
    if member.tail.starts_with(b"CLIM") {
        return 0x80;
    }
    let known = BY_MAGIC.iter().find(|(magic, _)| member.head.starts_with(magic));
    known.map_or(LEAST, |&(_, alignment)| alignment)
}

fn by_extension(member: &NewData<'_>, extension: &str) -> u64 {
    const GRAPHICS: [&str; 11] = [
        "bfres", "bffnt", "gtx", "sharc", "sharcfb", "sharcb", "genvres", "bofx", "ofx", "fmd",
        "ftx",
    ];
    const PARAMETERS: [&str; 6] = ["ksky", "gsdw", "glght", "glpbd", "glpbm", "pref"];
    let is_little_endian_byml = extension == "byml" && member.head.starts_with(b"YB");
    let bare = extension.strip_prefix('b').unwrap_or(extension);
    if GRAPHICS.contains(&extension) {
        MAX_INFERRED
    } else if is_little_endian_byml || extension == "baglmf" {
        0x80
    } else if bare.starts_with("agl") || PARAMETERS.contains(&bare) {
        8
    } else {
        LEAST
    }
}

/// What real members of its kind are seen to have.
pub(super) fn by_kind(member: &NewData<'_>, extension: &str) -> u64 {
    by_content(member).max(by_extension(member, extension))
}

pub(super) fn of_members(archive: &[u8]) -> Option<Vec<AlignedMember>> {
    let tables = Tables::of(archive).ok()?;
    let of_member = |record| {
        let (start, size) = tables.data_of(record).ok()?;
        let member = NewData::in_memory(tables.file.part(start, size, "a member").ok()?.bytes);
        let alignment = lowest_bit(start, stated(&member).max(by_content(&member))) as u32;
        Some(AlignedMember { range: start as usize..(start + size) as usize, alignment })
    };
    Some(tables.entries().ok()?.filter_map(of_member).collect())
}
