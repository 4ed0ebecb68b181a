//! Tables that are stored as Level-5 containers, as they are in both of that studio's formats.

use crate::error::Result;
use crate::view::View;
use crate::{Level, lxp};

const MAX_TABLE: u64 = 64 << 20;

/// The table whose container `slot` starts with.
pub(super) fn decode_table(slot: View<'_>) -> Result<Vec<u8>> {
    let options = lxp::DecodeOptions { max_size: Some(MAX_TABLE) };
    lxp::decode_with(slot.bytes, &options).map_err(|error| error.shifted(slot.offset))
}

/// `table` as a Level-5 container of whole words: by Level-5's choice of method, or as zlib if
/// `old` is.
pub(super) fn container_like(old: &[u8], table: &[u8]) -> Result<Vec<u8>> {
    let old_method = lxp::Decoder::new(old).ok().map(|stream| stream.header().variant);
    let variant = old_method.filter(|&method| method == lxp::Variant::Zlib);
    let options = lxp::EncodeOptions { variant, ..Default::default() };
    let mut container = lxp::encode_with(table, Level::Original, &options)?;
    container.resize(container.len().next_multiple_of(4), 0);
    Ok(container)
}
