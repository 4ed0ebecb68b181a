use super::NODE;
use crate::archive::writing::{Draft, Nodes, Plan, Rules, Table, place};
use crate::error::Result;

const HEADER: u64 = 0x20;
const ALIGNMENT: u64 = 32;

pub(in crate::archive) fn write(draft: Draft<'_>) -> Result<Plan> {
    let old = draft.original;
    let tables_end = old.u32(4).unwrap_or(0) + old.u32(8).unwrap_or(0);
    // Offsets do not count from the header's start of data, so tools are careless with it.
    let ranges =
        draft.old_files().filter_map(|old| old.data.clone()).filter(|data| !data.is_empty());
    let declared = old.u32(0x0C).unwrap_or(0).max(tables_end).min(old.size());
    let old_start = ranges.clone().map(|data| data.start).fold(declared, u64::min);
    let is_padded =
        draft.is_new() || ranges.map(|data| data.end).fold(old_start, u64::max) < old.size();
    let rules = |start| Rules {
        end: if is_padded { ALIGNMENT } else { 1 },
        ..Rules::new(start, old_start, ALIGNMENT)
    };

    let (mut head, order, entries) = if draft.can_patch(tables_end, old_start) {
        let entries = draft.files.iter().filter_map(|file| Some(file.old?.at)).collect();
        (
            Table::new(&old.bytes[..old_start as usize], draft.is_big_endian),
            draft.in_old_order(),
            entries,
        )
    } else {
        tables(&draft)?
    };
    let placed = place(&draft, &order, rules(head.size()))?;
    for (index, at) in entries.into_iter().enumerate() {
        head.set(at + 4, 4, placed.offsets[index])?;
        head.set(at + 8, 4, draft.files[index].size)?;
    }
    Ok(placed.after(head, draft))
}

/// New tables with the files' fields blank, the files' order, and where each one's node is.
fn tables(draft: &Draft<'_>) -> Result<(Table, Vec<usize>, Vec<u64>)> {
    let nodes = Nodes::new(draft, "")?;
    let order = nodes.depth_first();
    let places = nodes.places(&order);
    let mut ends: Vec<_> = places.iter().map(|place| place + 1).collect();
    for &number in order.iter().rev() {
        let parent = nodes.all[number].parent;
        ends[parent] = ends[parent].max(ends[number]);
    }

    let (mut head, mut names) = (Table::new(&[], draft.is_big_endian), Table::new(&[], true));
    head.push(&[(0x55AA_382D, 4), (HEADER, 4), (0, 8)])?;
    let filler =
        draft.original.part(0x10, 0x10, "").ok().filter(|_| draft.original.u32(4) == Ok(HEADER));
    head.bytes.extend(filler.map_or(&[0; 0x10][..], |filler| filler.bytes));
    let mut entries = vec![0; draft.files.len()];
    for &number in &order {
        let node = &nodes.all[number];
        let name = names.push_name(&node.name);
        node.check("the name table", name, 0xFF_FFFF, "bytes")?;
        match node.file {
            Some(file) => {
                entries[file] = head.size();
                head.push(&[(name, 4), (0, 8)])?;
            }
            None => {
                head.push(&[(1 << 24 | name, 4), (places[node.parent], 4), (ends[number], 4)])?
            }
        }
    }
    head.bytes.extend(&names.bytes);
    head.pad(ALIGNMENT, 0);
    head.set(8, 4, NODE * order.len() as u64 + names.size())?;
    head.set(0x0C, 4, head.size())?;
    Ok((head, nodes.files(&order), entries))
}
