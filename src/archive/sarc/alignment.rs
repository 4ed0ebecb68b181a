//! The alignment that a member needs. A SARC stores none, but games hand its data to the GPU as it
//! lies, and crash if that is wrong.

use crate::archive::writing::NewData;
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

/// What real members of its kind are seen to have.
pub(super) fn by_kind(NewData { head, .. }: &NewData<'_>, extension: &str) -> u64 {
    const MAGICS: [&[u8]; 6] = [b"FFNT", b"BNSH", b"AAHS", b"BAHS", b"SHAA", b"SHAB"];
    const GRAPHICS: [&str; 11] = [
        "bfres", "bffnt", "gtx", "sharc", "sharcfb", "sharcb", "genvres", "bofx", "ofx", "fmd",
        "ftx",
    ];
    const PARAMETERS: [&str; 6] = ["ksky", "gsdw", "glght", "glpbd", "glpbm", "pref"];
    let is_little_endian_text =
        (extension == "byml" && head.starts_with(b"YB")) || head.starts_with(b"MsgStdBn\xFF\xFE");
    let bare = extension.strip_prefix('b').unwrap_or(extension);
    if MAGICS.iter().any(|magic| head.starts_with(magic)) || GRAPHICS.contains(&extension) {
        MAX_INFERRED
    } else if is_little_endian_text || extension == "baglmf" {
        0x80
    } else if bare.starts_with("agl") || PARAMETERS.contains(&bare) {
        8
    } else {
        LEAST
    }
}
