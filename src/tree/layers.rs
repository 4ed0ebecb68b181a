//! The streams around a file's content, taken off and put back on.

use crate::archive::{self, Archive};
use crate::error::{Error, ErrorKind, Result};
use crate::format::{self, OpenedStream};
use crate::level::{EncodeContext, Level};
use crate::problem::Opening;

/// How deep layers may nest. A stream and the archive right inside it count as one.
const MAX_DEPTH: usize = 16;

pub(crate) struct Layers<'a> {
    file: &'a [u8],
    /// The outermost first.
    streams: Vec<OpenedStream>,
    /// Why the innermost bytes are still packed, if they are.
    pub obstacle: Option<Error>,
    /// How deep the members of an archive in it lie.
    pub(super) depth: usize,
}

impl<'a> Layers<'a> {
    /// Opens every stream around a `file` that lies `depth` deep, up to `limit` bytes in all.
    pub fn peel(file: &'a [u8], depth: usize, mut limit: u64) -> Self {
        let mut layers = Self { file, streams: Vec::new(), obstacle: None, depth };
        while !is_archive(layers.content()) {
            let bytes = layers.content();
            let opened = OpenedStream::open(bytes, limit).and_then(|layer| match layer {
                // An empty stream without a magic is as likely to be a small number.
                Opening::Opened(layer)
                    if layer.decoded.is_empty() && format::by_magic(bytes).is_none() =>
                {
                    Ok(None)
                }
                Opening::Opened(layer) => check_depth(layers.depth + 1).map(|()| Some(layer)),
                Opening::Plain => Ok(None),
                Opening::Closed(reason) => Err(reason.into_error()),
            });
            match opened {
                Ok(Some(layer)) => {
                    limit -= layer.decoded.len() as u64;
                    layers.depth += 1;
                    layers.streams.push(layer);
                }
                outcome => {
                    layers.obstacle = outcome.err();
                    break;
                }
            }
        }
        layers.depth = layers.depth.max(depth + 1);
        layers
    }

    /// Leaves closed the first stream that more than padding follows, which would be lost.
    pub(super) fn reversible(mut self) -> Self {
        if let Some(first) = self.streams.iter().position(|layer| !layer.is_whole) {
            let extra = self.packed(first).len() - self.streams[first].size;
            self.obstacle = Some(Error::refused(format!("{extra} more bytes follow its stream")));
            self.streams.truncate(first);
        }
        self
    }

    /// The bytes inside the first `count` streams.
    fn packed(&self, count: usize) -> &[u8] {
        count.checked_sub(1).map_or(self.file, |last| &self.streams[last].decoded)
    }

    /// The bytes inside all of them.
    pub fn content(&self) -> &[u8] {
        self.packed(self.streams.len())
    }

    pub(super) fn count(&self) -> usize {
        self.streams.len()
    }

    pub(super) fn decoded_size(&self) -> u64 {
        self.streams.iter().map(|layer| layer.decoded.len() as u64).sum()
    }

    pub fn warnings(&self) -> impl Iterator<Item = &String> {
        self.streams.iter().flat_map(|layer| &layer.warnings)
    }

    /// Whether it was the limit that left something packed.
    pub fn is_over_limit(&self) -> bool {
        matches!(
            self.obstacle.as_ref().map(Error::kind),
            Some(ErrorKind::TooLarge { unit: "bytes", .. })
        )
    }

    /// The archive that the content is, if it is one, or else what left it packed.
    pub fn archive(&self) -> Result<Option<Archive<'_>>> {
        if archive::Format::of(self.content()).is_none() {
            return self.obstacle.clone().map_or(Ok(None), Err);
        }
        check_depth(self.depth)?;
        archive::parse(self.content()).map(Some)
    }

    /// Whether `bytes` are the file with some or all of its streams taken off.
    pub(super) fn holds(&self, bytes: &[u8]) -> bool {
        (0..=self.count()).any(|count| self.packed(count) == bytes)
    }

    /// How many of the streams a `new` file lacks. It may come with the inner ones, or with all.
    pub(super) fn lacking_from(&self, new: &Layers<'_>) -> Result<usize> {
        let names = |layers: &Layers<'_>| -> Vec<_> {
            layers.streams.iter().map(|layer| layer.format().name()).collect()
        };
        let (wanted, present) = (names(self), names(new));
        // Packing a damaged stream once more would hide the damage.
        let is_ours =
            format::by_magic(new.file).is_some_and(|format| wanted.contains(&format.name()));
        match &new.obstacle {
            Some(error) if is_ours && new.count() == 0 && self.obstacle.is_none() => {
                Err(error.clone())
            }
            _ => Ok((0..wanted.len())
                .find(|&lacking| present.starts_with(&wanted[lacking..]))
                .unwrap_or(wanted.len())),
        }
    }

    /// Each stream's header settings, in words.
    pub(super) fn settings(&self, context: EncodeContext<'_>) -> Vec<String> {
        // At another level, a recipe may search for the compressor.
        let context = EncodeContext::new(Level::Default, context.threads);
        let layers = self.streams.iter().enumerate();
        layers
            .map(|(index, layer)| layer.settings(self.packed(index), context).encoding.describe())
            .collect()
    }

    /// Packs `content` in the first `count` streams, each like its original. There has to be one.
    ///
    /// `alignment` is what the content has to be loaded on.
    pub(super) fn wrap(
        &self,
        content: &[u8],
        count: usize,
        alignment: u64,
        context: EncodeContext<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<u8>> {
        let mut wrapped = None;
        for (index, layer) in self.streams[..count].iter().enumerate().rev() {
            let (old, plain) = (self.packed(index), wrapped.as_deref().unwrap_or(content));
            if plain == layer.decoded {
                wrapped = Some(old.to_vec());
                continue;
            }
            let mut recipe = layer.settings(old, context);
            recipe.encoding.align(alignment as u32);
            let mut packed = recipe.encode(plain, context)?;
            warnings.append(&mut packed.warnings);
            wrapped = Some(packed.into_bytes()?);
        }
        Ok(wrapped.unwrap_or_default())
    }
}

/// BLZ leaves the start of a file as it is, so an archive's magic may show through it.
fn is_archive(bytes: &[u8]) -> bool {
    archive::Format::of(bytes).is_some()
        && (!format::may_start_uncompressed(bytes) || archive::parse(bytes).is_ok())
}

fn check_depth(depth: usize) -> Result<()> {
    Error::check_limit("the nesting", depth as u64, MAX_DEPTH as u64, "layers")
}
