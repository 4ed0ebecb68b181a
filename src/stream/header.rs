//! Reading and writing what comes before a stream's tokens.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use crate::error::ErrorKind;

/// Reads an `N`-byte header that starts with one of `magics`, if the format has any.
pub(crate) fn read_header<const N: usize>(
    reader: &mut impl BufRead,
    format: &'static str,
    magics: &[&[u8; 4]],
) -> io::Result<[u8; N]> {
    let mut header = [0; N];
    let mut length = 0;
    while length < N {
        match reader.read(&mut header[length..]) {
            Ok(0) => break,
            Ok(count) => length += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    let start = &header[..length.min(4)];
    if !magics.is_empty() && !magics.iter().any(|magic| magic.starts_with(start)) {
        return Err(ErrorKind::WrongFormat { expected: format }.at(0).into());
    }
    if length < N {
        return Err(ErrorKind::TruncatedHeader.at(length as u64).into());
    }
    Ok(header)
}

/// The three numbers of a 16-byte header, after its magic.
pub(crate) fn header_fields(header: &[u8; 16]) -> [[u8; 4]; 3] {
    let (words, _) = header.as_chunks();
    [words[1], words[2], words[3]]
}

/// Fills in a blank 16-byte header.
pub(crate) fn put_header(stream: &mut [u8], magic: &[u8; 4], fields: [[u8; 4]; 3]) {
    stream[..4].copy_from_slice(magic);
    stream[4..16].copy_from_slice(fields.as_flattened());
}

pub(crate) fn is_at_end(reader: &mut impl BufRead) -> io::Result<bool> {
    loop {
        match reader.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            bytes => return Ok(bytes?.is_empty()),
        }
    }
}

/// How to keep the next so many bytes of a reader, or all there are, for later: [`copied`] or
/// [`borrowed`].
pub(crate) type Hold<'a, R> = fn(&mut R, u64) -> io::Result<Cow<'a, [u8]>>;

/// Memory grows with the bytes, not with the claim.
pub(crate) fn copied(reader: &mut impl BufRead, length: u64) -> io::Result<Cow<'static, [u8]>> {
    let mut held = Vec::new();
    let mut area = reader.take(length);
    while append_buffered(&mut area, &mut held)? > 0 {}
    Ok(held.into())
}

pub(crate) fn borrowed<'a>(input: &mut &'a [u8], length: u64) -> io::Result<Cow<'a, [u8]>> {
    let held;
    (held, *input) = input.split_at(length.min(input.len() as u64) as usize);
    Ok(held.into())
}

/// Moves what `reader` has at hand to the end of `held`, and returns how much: 0 at its end.
pub(crate) fn append_buffered(reader: &mut impl BufRead, held: &mut Vec<u8>) -> io::Result<usize> {
    if is_at_end(reader)? {
        return Ok(0);
    }
    let chunk = reader.fill_buf()?;
    let count = chunk.len();
    held.try_reserve(count)?;
    held.extend_from_slice(chunk);
    reader.consume(count);
    Ok(count)
}
