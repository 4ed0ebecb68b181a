//! The `arm9.bin` of a DS game. It decodes itself as it starts, so its head stays plain, and says
//! where the compressed file ends.

use super::blz::Footer;
use crate::error::Result;
use crate::memory;

/// The part that holds the decoder.
pub(super) const HEAD_SIZE: usize = 0x4000;
/// In that head, this stands 8 bytes after the end address. That is 0 in a plain file.
const MARK: &[u8; 8] = b"\x21\x06\xC0\xDE\xDE\xC0\x06\x21";
/// So far before that address stands the one at which the autoload list ends.
const AUTOLOAD_END_DISTANCE: usize = 16;
/// What may follow the code, and is not loaded with it. It starts with half of the [`MARK`].
pub(crate) const FOOTER_SIZE: usize = 12;

pub(crate) fn starts_with_footer(bytes: &[u8]) -> bool {
    bytes.len() >= FOOTER_SIZE && bytes.starts_with(&MARK[..4])
}

/// The code, and the footer if there is one.
pub(crate) fn split_footer(file: &[u8]) -> (&[u8], &[u8]) {
    let (code, footer) = file.split_at(file.len().saturating_sub(FOOTER_SIZE));
    if starts_with_footer(footer) { (code, footer) } else { (file, &[]) }
}

/// Where the head keeps the end address.
pub(crate) fn end_field(file: &[u8]) -> Option<usize> {
    memchr::memmem::find(&file[..file.len().min(HEAD_SIZE)], MARK)?.checked_sub(8)
}

pub(crate) fn end_address(file: &[u8]) -> Option<u32> {
    file[end_field(file)?..].first_chunk().copied().map(u32::from_le_bytes)
}

/// Where `file` would have to be loaded for its autoload list to end with it, as it does in a game.
/// A file that loses bytes gets a higher one.
fn implied_address(file: &[u8]) -> Option<u32> {
    let at = end_field(file)?.checked_sub(AUTOLOAD_END_DISTANCE)?;
    let list_end = u32::from_le_bytes(*file[at..].first_chunk()?);
    let size = match Footer::of(file) {
        Some(footer) if end_address(file) != Some(0) => footer.decoded_size,
        _ => split_footer(file).0.len() as u64,
    };
    list_end.checked_sub(size.try_into().ok()?)
}

/// The warning for a decoded file whose head still says where its compressed form ends.
pub(super) fn decoded_warning(plain: &[u8]) -> Option<String> {
    let at = end_field(plain).filter(|_| end_address(plain) != Some(0))?;
    Some(format!(
        "decoded, this arm9.bin still says that it is compressed, and does not boot: \
         put it back with nlz --like or lzrepack, or set the 4 bytes at {at:#x} to zero"
    ))
}

/// What a new file takes from the one that it replaces.
#[derive(Debug, Clone)]
pub(crate) struct Arm9 {
    load_address: Option<u32>,
    implied_address: Option<u32>,
    footer: Vec<u8>,
}

impl Arm9 {
    /// For a compressed `file`, whose head shows where it is loaded. `None` for any other BLZ file.
    pub fn of(file: &[u8]) -> Option<Self> {
        let end = end_address(Footer::of(file)?.head(file));
        let (code, footer) = split_footer(file);
        let load_address = end.and_then(|end| end.checked_sub(code.len() as u32));
        (end.is_some() || !footer.is_empty()).then(|| Self::loaded_at(load_address, file))
    }

    /// For any `file`.
    pub fn loaded_at(load_address: Option<u32>, file: &[u8]) -> Self {
        let footer = split_footer(file).1.into();
        Self { load_address, implied_address: implied_address(file), footer }
    }

    /// Has the head of a new `file` say its `compressed_size`, or that it is plain, and gives it
    /// the old footer unless it has one. Returns a warning if it will not boot.
    pub fn fit(
        &self,
        file: &mut Vec<u8>,
        compressed_size: Option<u64>,
    ) -> Result<Option<&'static str>> {
        if split_footer(file).1.is_empty() {
            memory::append(file, &self.footer)?;
        }
        let (head, end_address) = match compressed_size {
            None => (&file[..], Some(0)),
            Some(size) => {
                let stream = &file[..size as usize];
                let head = Footer::of(stream).map_or(&[][..], |footer| footer.head(stream));
                (head, self.load_address.map(|start| start.wrapping_add(size as u32)))
            }
        };
        match (end_field(head), end_address) {
            (Some(at), Some(end)) => file[at..at + 4].copy_from_slice(&end.to_le_bytes()),
            _ if compressed_size.is_some() => {
                return Ok(Some(
                    "it is compressed, but its head could not be made to say where it ends, \
                     so it may not boot: give it uncompressed",
                ));
            }
            _ => {}
        }
        let loaded = &file[..compressed_size.map_or(file.len(), |size| size as usize)];
        let is_cut =
            implied_address(loaded).zip(self.implied_address).is_some_and(|(new, old)| new > old);
        Ok(is_cut.then_some(
            "it is cut short: it no longer holds the autoload list that its head points to, \
             so it will not boot",
        ))
    }
}
