//! BLZ: a verbatim head, then tokens that are decoded from the end backwards, in place.

use super::dialect::Blz;
use super::header::WRONG_FORMAT;
use crate::error::{Error, ErrorKind, Result};
use crate::level::{EncodeContext, Level};
use crate::lz::{self, Parser, Tokens, Walk};
use crate::memory;
use crate::stream::Engine;

const FOOTER: usize = 8;
/// What may follow an arm9.bin starts with the first half of [`MARK`].
const TRAILER: usize = 12;
/// The start of an arm9.bin holds its own decoder, and so stays as it is.
const ARM9_HEAD: usize = 0x4000;
/// In that head, this stands 8 bytes after the address at which the compressed file ends.
const MARK: &[u8; 8] = b"\x21\x06\xC0\xDE\xDE\xC0\x06\x21";

/// What the end of a file says of it.
pub(crate) struct Footer {
    /// Where the tokens start and end.
    tokens: std::ops::Range<usize>,
    /// The size of the file, without a trailer.
    size: usize,
    decoded_size: u64,
}

impl Footer {
    /// `None` unless every field is in range.
    pub fn of(file: &[u8]) -> Option<Self> {
        let has_trailer =
            file.last_chunk::<TRAILER>().is_some_and(|end| end.starts_with(&MARK[..4]));
        let size = file.len() - if has_trailer { TRAILER } else { 0 };
        let fields = u64::from_le_bytes(*file[..size].last_chunk()?);
        let (packed, padded, growth) = (fields & 0xFF_FFFF, fields >> 24 & 0xFF, fields >> 32);
        let tokens = size.checked_sub(packed as usize)?..size.checked_sub(padded as usize)?;
        let decoded_size = size as u64 + growth;
        let is_in_range = (8..=11).contains(&padded) && !tokens.is_empty() && growth <= 8 * packed;
        (is_in_range && decoded_size <= u32::MAX.into()).then_some(Self {
            tokens,
            size,
            decoded_size,
        })
    }
}

/// The decoded file, and the size of the compressed one without a trailer.
pub(super) fn decode(file: &[u8]) -> Result<(Vec<u8>, usize)> {
    let Footer { tokens, size, decoded_size } = Footer::of(file).ok_or(WRONG_FORMAT.at(0))?;
    let (head, expected) = (&file[..tokens.start], decoded_size - tokens.start as u64);
    let mut reversed = Vec::new();
    append_reversed(&mut reversed, &file[tokens.clone()])?;
    let mut engine = Engine::new(Tokens::<Blz>::default(), 0, None).capped(Some(expected))?;
    let mut plain = engine.decode_rest(&mut &reversed[..]).map_err(|error| {
        let kind = match error.kind() {
            ErrorKind::TooLarge { .. } => ErrorKind::Overrun { expected: decoded_size },
            kind => kind.clone(),
        };
        kind.at((tokens.end as u64).saturating_sub(error.offset() + 1)).within("BLZ")
    })?;
    if (plain.len() as u64) < expected {
        let decoded = (head.len() + plain.len()) as u64;
        return Err(ErrorKind::Underrun { decoded, expected: decoded_size }
            .at(head.len() as u64)
            .within("BLZ"));
    }
    append_reversed(&mut plain, head)?;
    lz::accelerated(
        #[inline(always)]
        || plain.reverse(),
    );
    Ok((plain, size))
}

fn append_reversed(to: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    let start = to.len();
    memory::append(to, bytes)?;
    lz::accelerated(
        #[inline(always)]
        || to[start..].reverse(),
    );
    Ok(())
}

/// What a rebuilt arm9.bin takes from the one that it replaces.
#[derive(Debug, Clone)]
pub(crate) struct Arm9 {
    /// Where it is loaded, if its head says where it ends.
    address: Option<u32>,
    trailer: Vec<u8>,
}

impl Arm9 {
    /// `None` for any other BLZ file.
    pub fn of(file: &[u8]) -> Option<Self> {
        let Footer { size, tokens, .. } = Footer::of(file)?;
        let end = end_field(&file[..tokens.start]).and_then(|at| file[at..].first_chunk());
        let address = end.and_then(|&end| u32::from_le_bytes(end).checked_sub(size as u32));
        (end.is_some() || size < file.len()).then(|| Self { address, trailer: file[size..].into() })
    }
}

/// Where the head of an arm9.bin keeps the address at which the compressed file ends.
pub(crate) fn end_field(file: &[u8]) -> Option<usize> {
    memchr::memmem::find(&file[..file.len().min(ARM9_HEAD)], MARK)?.checked_sub(8)
}

/// The warning for a decoded arm9.bin whose head still says where its compressed form ends.
pub(super) fn arm9_warning(plain: &[u8]) -> Option<String> {
    let at = end_field(plain).filter(|&at| plain[at..at + 4] != [0; 4])?;
    Some(format!(
        "decoded, this arm9.bin still says that it is compressed, and does not boot: \
         put it back with nlz --like or lzrepack, or set the 4 bytes at {at:#x} to zero"
    ))
}

pub(super) fn encode(
    input: &[u8],
    context: EncodeContext<'_>,
    arm9: Option<&Arm9>,
) -> Result<Vec<u8>> {
    let field = end_field(input);
    let verbatim = if arm9.is_some() || field.is_some() { ARM9_HEAD.min(input.len()) } else { 0 };
    let mut reversed = Vec::new();
    append_reversed(&mut reversed, &input[verbatim..])?;
    let tokens = lz::parse::<Blz>(0, reversed[..].into(), context, Parser::GreedyNearest)?.stream;
    drop(reversed);
    let (consumed, decoded) = safe_end(&tokens, context.level);

    let mut file = Vec::new();
    memory::append(&mut file, &input[..input.len() - decoded])?;
    append_reversed(&mut file, &tokens[..consumed])?;
    let padding = file.len().next_multiple_of(4) - file.len();
    let (packed, size) = (consumed + padding + FOOTER, file.len() + padding + FOOTER);
    if size >= input.len() {
        return Err(Error::refused("BLZ cannot hold a file that does not shrink"));
    }
    Error::check_limit("the compressed part", packed as u64, 0xFF_FFFF, "bytes")?;
    let footer =
        packed as u64 | ((padding + FOOTER) as u64) << 24 | ((input.len() - size) as u64) << 32;
    let trailer = arm9.map_or(&[][..], |arm9| &arm9.trailer);
    memory::append(&mut file, &[&[0xFF; 3][..padding], &footer.to_le_bytes(), trailer].concat())?;
    if let (Some(at), Some(address)) = (field, arm9.and_then(|arm9| arm9.address)) {
        file[at..at + 4].copy_from_slice(&address.wrapping_add(size as u32).to_le_bytes());
    }
    Ok(file)
}

/// How much of `tokens` to keep, and how much that decodes to.
///
/// Decoded in place, the output would overtake the input wherever more has been saved than is
/// saved in the end. So the tokens stop at the greatest saving, or as Nintendo has it, at the
/// first that exceeds the last.
fn safe_end(tokens: &[u8], level: Level) -> (usize, usize) {
    let ends = || {
        let mut walk = Walk::<Blz>::new(tokens);
        std::iter::from_fn(move || walk.next().map(|_| (walk.consumed, walk.decoded)))
    };
    let saving = |&(consumed, decoded): &(usize, usize)| decoded as i64 - consumed as i64;
    if level != Level::Original {
        return ends().max_by_key(saving).unwrap_or_default();
    }
    let last = ends().last().unwrap_or_default();
    ends().find(|end| saving(end) > saving(&last)).unwrap_or(last)
}
