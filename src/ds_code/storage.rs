//! How a file of code is stored, before and after an edit.

use crate::error::Result;
use crate::format::Sizes;
use crate::nlz::arm9;
use crate::nlz::blz::{self, Footer};

/// What a game's tables say of one of its files.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Storage {
    Plain,
    /// The game decodes from the end of so many bytes, however long the file is.
    Blz {
        size: u64,
    },
}

/// Whether code of these `sizes` is BLZ, which always shrinks.
pub(crate) fn is_compressed(sizes: Sizes) -> bool {
    sizes.stored != sizes.decoded
}

impl Storage {
    /// What the head of an `arm9.bin` says, if it is one that says anything.
    pub fn of_arm9(file: &[u8], load_address: Option<u64>) -> Option<Self> {
        let end_address = arm9::end_address(file)?;
        if end_address == 0 {
            return Some(Self::Plain);
        }
        let stated = load_address.map(|start| u64::from(end_address).saturating_sub(start));
        let (code, _) = arm9::split_footer(file);
        // The footer counts as part of the stream, so that it comes back with it.
        let size = stated.filter(|&size| size != code.len() as u64).unwrap_or(file.len() as u64);
        Some(Self::Blz { size })
    }
}

/// One of the game's own files.
#[derive(Clone, Copy)]
pub(crate) struct Code<'a> {
    pub bytes: &'a [u8],
    pub storage: Storage,
}

impl<'a> Code<'a> {
    /// The bytes to decode, if it is compressed. Where the stated size is stale, that is all of them.
    pub fn stream(self) -> Option<&'a [u8]> {
        let Storage::Blz { size } = self.storage else { return None };
        let stated = self.bytes.get(..size as usize).filter(|part| Footer::of(part).is_some());
        Some(stated.unwrap_or(self.bytes))
    }

    pub fn stale_size_warning(self) -> Option<String> {
        let Storage::Blz { size } = self.storage else { return None };
        let found = self.stream()?.len();
        (found as u64 != size).then(|| {
            format!("it has {found} bytes, but the game is told {size}, and so will not load it")
        })
    }

    /// The sizes of a `new` file in its place, which the user may or may not have compressed.
    pub fn sizes_of_replacement(self, new: &[u8]) -> Result<Sizes> {
        let plain = Sizes::unopened(new.len() as u64);
        // Other bytes may follow its stream, where they follow this one's.
        let stream = Code { bytes: new, ..self }.stream().unwrap_or(new);
        if Footer::of(stream).is_none() || self.content_ends_like(stream)? {
            return Ok(plain);
        }
        match blz::decode(stream) {
            Ok((decoded, size)) if decoded.len() > size => {
                Ok(Sizes { stored: size as u64, decoded: decoded.len() as u64 })
            }
            Ok(_) => Err(blz::does_not_shrink()),
            // With the old footer, it is an edit of the compressed bytes, which has spoiled them.
            Err(error) if error.is_out_of_memory() || self.stream_ends_like(stream) => Err(error),
            Err(_) => Ok(plain),
        }
    }

    /// Plain code can end in what looks like a footer. An edit of it then does too.
    fn content_ends_like(self, new: &[u8]) -> Result<bool> {
        match self.stream().map(blz::decode) {
            None => Ok(has_same_footer(self.bytes, new)),
            Some(Ok((content, _))) => Ok(has_same_footer(&content, new)),
            Some(Err(error)) if error.is_out_of_memory() => Err(error),
            Some(Err(_)) => Ok(false),
        }
    }

    fn stream_ends_like(self, new: &[u8]) -> bool {
        self.stream().is_some_and(|old| has_same_footer(old, new))
    }
}

fn has_same_footer(a: &[u8], b: &[u8]) -> bool {
    let footer = |file| arm9::split_footer(file).0.last_chunk::<{ blz::FOOTER_SIZE }>();
    footer(a) == footer(b)
}
