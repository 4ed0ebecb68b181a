//! Reaches an archive through whatever compression is around it, looking before it decodes.

use crate::archive::{self, Archive};
use crate::cli::io::failure::{Failure, looks_like};
use crate::tree::Layers;
use crate::{files, format, scan};

/// Whether `bytes` start like an archive, compressed or not. Only a little is decoded.
pub fn is_archive(bytes: &[u8]) -> bool {
    fn within(bytes: &[u8], depth: usize) -> bool {
        let inner = |start: Vec<u8>| {
            archive::Format::of(&start).is_some()
                || (depth < 3 && format::by_magic(&start).is_some() && within(&start, depth + 1))
        };
        format::decoded_prefixes(bytes).any(inner)
    }
    archive::Format::of(bytes).is_some() || within(bytes, 0)
}

/// Takes off the streams around an archive, or says what `bytes` hold instead.
pub fn unwrap(bytes: &[u8], limit: u64) -> Result<Layers<'_>, Failure> {
    if !is_archive(bytes) {
        let (identity, start) =
            (scan::identify(bytes), format::decoded_prefixes(bytes).next().unwrap_or_default());
        let is_compressed = format::all().iter().any(|format| format.name() == identity.kind);
        // A stream that gives nothing at all is better described by its fault.
        if let Some(format) = format::by_magic(bytes).filter(|_| start.is_empty()) {
            format.decoder(bytes)?.for_each_chunk(|_, _| Ok(()))?;
        }
        let hint = match scan::identify_by_magic(&start) {
            _ if !is_compressed => looks_like(identity),
            Some(inside) => {
                Some(format!("this is {} around {}", identity.description, inside.with_advice()))
            }
            None => Some(format!(
                "this is {} around other data, which starts \"{}\"",
                identity.description,
                start[..start.len().min(8)].escape_ascii()
            )),
        };
        let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
        return Err(format!("{}{hint}", archive::wrong_format()).into());
    }
    let layers = Layers::peel(bytes, 0, limit);
    if layers.is_over_limit() {
        return Err(files::over_the_limit(limit).into());
    }
    Ok(layers)
}

pub fn archive<'a>(layers: &'a Layers<'_>) -> Result<Archive<'a>, Failure> {
    // A stream without a magic that starts like an archive and then fails is left closed.
    let damaged =
        || String::from("it starts like a compressed archive, but is cut short or damaged");
    Ok(layers.archive()?.ok_or_else(damaged)?)
}
