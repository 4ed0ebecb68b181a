//! Packs the code of a DS game. Its tables follow the result, so that may be compressed or not.

use super::{OriginalFile, Outcome, Packer};
use crate::archive::Layers;
use crate::ds_code::{self, Code};
use crate::error::Result;
use crate::files::Data;
use crate::format::EncodeSettings;
use crate::level::EncodeContext;
use crate::nlz::arm9::{self, Arm9};
use crate::nlz::{EncodeOptions, Variant, blz};
use crate::problem::{At, Problem};
use crate::tree::report::Report;

impl Packer<'_> {
    /// Stores `new` in the place of the `old` code, whose `layers` these are.
    pub(super) fn replace_code(
        &self,
        original: OriginalFile<'_>,
        old: Code<'_>,
        layers: &Layers<'_>,
        new: &[u8],
        report: &mut Report,
    ) -> Result<Outcome, Problem> {
        let name = original.name;
        let path = self.root.join(name);
        let is_arm9 = name.ends_with(ds_code::ARM9_FILE);
        let arm9 = old.stream().and_then(Arm9::of).filter(|_| is_arm9);
        let mut sizes = old.sizes_of_replacement(new).at(&path)?;
        let mut compressed = None;
        if layers.stream_count() > 0 && !ds_code::is_compressed(sizes) {
            compressed = self.compress(new, layers, arm9.clone()).at(&path)?;
            match &compressed {
                Some(stream) => sizes.stored = arm9::split_footer(stream).0.len() as u64,
                None => report.note(&path, "it no longer shrinks, and is stored uncompressed"),
            }
        }
        let mut bytes = compressed.unwrap_or_else(|| new.into());
        // In a ROM, the writer does this.
        if is_arm9 && !original.place.is_member() {
            let arm9 = arm9.unwrap_or_else(|| Arm9::loaded_at(None, old.bytes));
            let compressed_size = ds_code::compressed_size(sizes);
            report.warn_each(&path, arm9.fit(&mut bytes, compressed_size).at(&path)?);
        }
        Ok(Outcome::Packed(Data::Held(bytes)))
    }

    /// `None` if it does not shrink.
    fn compress(
        &self,
        code: &[u8],
        old: &Layers<'_>,
        arm9: Option<Arm9>,
    ) -> Result<Option<Vec<u8>>> {
        let mut settings = EncodeSettings::default();
        settings.encoding = EncodeOptions { variant: Variant::Blz, arm9, ..Default::default() };
        let context = self.context.shared.for_encoding();
        let old = old.reusable(code, context.level);
        match settings.encode(code, EncodeContext { old: old.as_ref(), ..context }) {
            Ok(encoded) => Ok(Some(encoded.stream)),
            Err(error) if error == blz::does_not_shrink() => Ok(None),
            Err(error) => Err(error),
        }
    }
}
