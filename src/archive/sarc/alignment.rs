//! The alignment that a member needs. A SARC stores none, but games hand its data to the GPU as it
//! lies, and crash if that is wrong.

use crate::archive::writing::Content;
use crate::view::View;

/// The most that any known kind of member needs.
pub(super) const MAX_INFERRED: u64 = 0x2000;

/// The view that a byte order mark at `at` asks for.
fn ordered(bytes: &[u8], at: usize) -> Option<View<'_>> {
    match bytes.get(at..at + 2)? {
        b"\xFE\xFF" => Some(View::big_endian(bytes)),
        b"\xFF\xFE" => Some(View::little_endian(bytes)),
        _ => None,
    }
}

/// What a member's own header or footer asks for.
pub(super) fn stated(Content { size, head, tail }: &Content) -> u64 {
    let common = || {
        let header = ordered(head, 0x0C).filter(|header| header.u32(0x1C) == Ok(*size))?;
        1u64.checked_shl(header.u8(0x0E).ok()? as u32)
    };
    let is_wii_u_model = head.starts_with(b"FRES") && head.get(8..10) == Some(b"\xFE\xFF");
    let model = View::big_endian(head).u32(0x10).ok().filter(|_| is_wii_u_model);
    let image = ordered(tail, 4)
        .filter(|_| tail.starts_with(b"FLIM"))
        .and_then(|footer| footer.u16(0x20).ok());
    let nested = (head.starts_with(b"Gfx2") || head.starts_with(b"SARC")).then_some(MAX_INFERRED);
    let all = [common(), model, image, nested].into_iter().flatten();
    all.filter(|&value| value.is_power_of_two() && value <= 0x1_0000).fold(4, u64::max)
}

/// What real members of its kind are seen to have.
pub(super) fn by_kind(Content { head, .. }: &Content, extension: &str) -> u64 {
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
        4
    }
}
