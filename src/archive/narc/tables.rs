//! New tables, for when entries were added or removed.

use super::{header, members, section};
use crate::archive::nitro::{self, FolderRecord, Tables, member, numbered};
use crate::archive::writing::{Draft, FileEntry, Head, Index, Nodes, Shape};
use crate::error::Result;
use crate::view::Table;

const SECTION_COUNT: u64 = 3;
/// The section of names in an archive that has none: a root without a list.
const NO_NAMES: &[u8] = b"\x04\0\0\0\0\0\x01\0";

/// The section of names, and the files in the order that it gives them.
struct Names {
    payload: Vec<u8>,
    order: Vec<usize>,
}

/// The tables, padded with `fill` so that the data starts on a multiple of `alignment`.
pub(super) fn new_head(
    draft: &mut Draft<'_>,
    old: Option<Tables<'_>>,
    alignment: u64,
    fill: u8,
) -> Result<Head> {
    draft.check_count(member::MAX_COUNT)?;
    let Names { mut payload, order } = names(draft, old)?;
    let index = |(new, &file): (u64, &usize)| {
        Some(Index { file, old: old?.index_at(draft.files[file].old?.at), new })
    };
    let indexes: Vec<_> = (0..).zip(&order).filter_map(index).collect();
    draft.warn_of_moves(&indexes);

    let start = draft.original.bytes.get(..header::USUAL_START.len());
    let fields = [(header::HEADER_SIZE, header::SIZE), (header::SECTION_COUNT, SECTION_COUNT)];
    let mut table = Table::little_endian();
    table.push_starting_with(start.unwrap_or(header::USUAL_START), header::SIZE, &fields)?;

    let count = order.len() as u64;
    push_section_header(&mut table, section::MEMBERS_MAGIC, members::FIRST + count * member::SIZE)?;
    table.push(members::FIRST, &[(members::COUNT, count)])?;
    let mut entries = Vec::new();
    for file in order {
        entries.push(FileEntry { file, at: table.push(member::SIZE, &[])? });
    }
    let data_start = table.size() + payload.len() as u64 + 2 * section::HEADER_SIZE;
    let padding = data_start.next_multiple_of(alignment) - data_start;
    payload.resize(payload.len() + padding as usize, fill);
    push_section_header(&mut table, section::NAMES_MAGIC, payload.len() as u64)?;
    table.bytes.extend(payload);
    push_section_header(&mut table, section::DATA_MAGIC, 0)?;
    Ok(Head::new(table, entries))
}

fn push_section_header(table: &mut Table, magic: &[u8], payload_size: u64) -> Result<()> {
    let fields = [(section::SECTION_SIZE, section::HEADER_SIZE + payload_size)];
    table.push_starting_with(magic, section::HEADER_SIZE, &fields)?;
    Ok(())
}

/// An archive without names stays so. A new one has none if its files are only numbered.
fn names(draft: &mut Draft<'_>, old: Option<Tables<'_>>) -> Result<Names> {
    let number_in = |path: &str| path.strip_suffix(".bin")?.parse::<u64>().ok();
    let mut order = draft.in_old_order();
    order.sort_by_key(|&file| number_in(draft.files[file].path).unwrap_or(u64::MAX));
    let is_numbered = |draft: &Draft<'_>| {
        (0..).zip(&order).all(|(index, &file)| draft.files[file].path == numbered(index))
    };
    match old {
        Some(old) if !old.has_names() || old.lists_no_member() => {
            renumber(draft, &order);
            Ok(Names { payload: old.names.bytes.into(), order })
        }
        None if draft.directories.is_empty() && is_numbered(draft) => {
            Ok(Names { payload: NO_NAMES.into(), order })
        }
        _ => folders(draft),
    }
}

/// Calls each file by its index in `order`.
fn renumber(draft: &mut Draft<'_>, order: &[usize]) {
    for (index, &file) in (0..).zip(order) {
        let file = &mut draft.files[file];
        let name = numbered(index);
        if file.old.is_none() && file.path != name {
            let path = file.path;
            draft.warnings.push(format!("member {path} becomes {name}: this NARC keeps no names"));
        }
        file.listed_as = name.into();
    }
}

fn folders(draft: &Draft<'_>) -> Result<Names> {
    let nodes = Nodes::new(draft, Shape::default())?;
    let mut folders = Vec::new();
    let mut order = Vec::new();
    for node in nodes.directories_depth_first() {
        folders.push(FolderRecord { node, first_member: order.len() as u64 });
        order.extend(nitro::files_in(&nodes, node));
    }
    Ok(Names { payload: nitro::encode_names(&nodes, &folders)?, order })
}
