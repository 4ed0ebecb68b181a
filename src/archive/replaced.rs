//! A member that is stored as it is given, where the original's was compressed.

use std::collections::HashMap;

use super::build::Contents;
use super::layers::{Layers, Trust};
use super::types::{Archive, Member};
use crate::budget::ExpansionBudget;
use crate::ds_code::{self, Code};
use crate::error::Result;
use crate::format;
use crate::zstd::{FindDictionary, NO_DICTIONARIES};

/// The warning for a `new` file that has fewer streams than the `old` one, whose place it takes.
pub(crate) fn lost_stream(
    old: &Layers<'_>,
    new: &[u8],
    budget: &ExpansionBudget,
    dictionaries: FindDictionary<'_>,
) -> Result<Option<String>> {
    let Some(outermost) = old.format_names().next() else { return Ok(None) };
    let is_lost = if let Some(code) = old.code() {
        !ds_code::is_compressed(code.sizes_of_replacement(new)?)
    } else {
        let is_expected = |format: &format::Format| old.has_stream_of(format);
        let new = Layers::open(new, 0, budget, dictionaries, Trust::Expected(&is_expected))?;
        new.all_format_names().len() < old.stream_count()
    };
    Ok(is_lost.then(|| {
        format!("it lacks the {outermost} stream that the original has, and is stored without")
    }))
}

/// The same for each of the `contents` that replaces one of the `original`'s members.
pub(super) fn lost_streams(original: &Archive<'_>, contents: &Contents<'_>) -> Result<Vec<String>> {
    let members: HashMap<_, _> = original.members.iter().map(|old| (&old.name, old)).collect();
    let mut warnings = Vec::new();
    for &(ref name, new) in &contents.files {
        let Some(old) = members.get(name).filter(|old| old.data != new) else { continue };
        match lost_from_member(original, old, new) {
            Ok(warning) => warnings.extend(warning.map(|text| format!("member {name}: {text}"))),
            Err(error) if error.is_out_of_memory() => return Err(error),
            // A member that is too large to look into can be stored all the same.
            Err(_) => {}
        }
    }
    Ok(warnings)
}

fn lost_from_member(archive: &Archive<'_>, old: &Member<'_>, new: &[u8]) -> Result<Option<String>> {
    let budget = &ExpansionBudget::new((old.data.len() + new.len()) as u64, false);
    let is_expected = |format: &format::Format| archive.format.layout().expects(format);
    let old = match old.storage {
        Some(storage) => Layers::open_code(Code { bytes: old.data, storage }, 1, budget),
        None => Layers::open(old.data, 1, budget, NO_DICTIONARIES, Trust::Expected(&is_expected)),
    }?;
    lost_stream(&old, new, budget, NO_DICTIONARIES)
}
