use super::read::{Sections, numbered};
use super::{FOLDER, FOLDER_ID, MEMBER, SECTION};
use crate::archive::writing::{Draft, Nodes, Plan, Rules, Table, place};
use crate::error::Result;

/// Where the first member's entry is.
const MEMBERS: u64 = 0x1C;
const NO_NAMES: &[u8] = b"\x04\0\0\0\0\0\x01\0";

pub(in crate::archive) fn write(mut draft: Draft<'_>) -> Result<Plan> {
    let (old, sections) = (draft.original, Sections::of(draft.original).ok());
    let old_start = sections.as_ref().map_or(0, |sections| sections.data);
    // Nintendo pads with 0xFF, and some tools with zeros.
    let mut ends = draft.old_files().filter_map(|old| old.data.as_ref()).map(|data| data.end);
    let fill = if ends.find(|end| end % 4 != 0).is_some_and(|end| old.u8(end) == Ok(0)) {
        0
    } else {
        0xFF
    };
    let is_patched = draft.can_patch(old_start, old_start);
    let (mut head, entries) = if is_patched {
        let entries = draft
            .in_old_order()
            .into_iter()
            .filter_map(|index| Some((index, draft.files[index].old?.at)));
        (Table::new(&old.bytes[..old_start as usize], false), entries.collect())
    } else {
        tables(&mut draft, sections, fill)?
    };
    let (start, order): (_, Vec<_>) =
        (head.size(), entries.iter().map(|&(index, _)| index).collect());
    let placed = place(&draft, &order, Rules { fill, ..Rules::new(start, old_start, 4) })?;
    for (index, at) in entries {
        head.set(at, 4, placed.relative(index))?;
        head.set(at + 4, 4, placed.relative(index) + draft.files[index].size)?;
    }
    head.revise(8, is_patched.then_some(old.size()), placed.end)?;
    head.revise(
        start - 4,
        is_patched.then(|| SECTION + old.size() - old_start),
        SECTION + placed.size(),
    )?;
    Ok(placed.after(head, draft))
}

/// New tables with the positions blank, and each file's number with where its entry is.
fn tables(
    draft: &mut Draft<'_>,
    old: Option<Sections<'_>>,
    fill: u8,
) -> Result<(Table, Vec<(usize, u64)>)> {
    let mut order = draft.in_old_order();
    draft.check_count(&order, FOLDER_ID)?;
    let number_of = |path: &str| {
        path.strip_suffix(".bin").and_then(|stem| stem.parse().ok()).unwrap_or(u64::MAX)
    };
    order.sort_by_key(|&index| number_of(draft.files[index].path));
    let is_numbered =
        || (0..).zip(&order).all(|(place, &index)| draft.files[index].path == numbered(place));
    let names = match &old {
        Some(old) if !old.has_names() => old.names.bytes.into(),
        None if draft.directories.is_empty() && is_numbered() => NO_NAMES.into(),
        _ => {
            let mut names;
            (names, order) = folders(draft)?;
            names.pad(4, fill);
            names.bytes
        }
    };
    if old.as_ref().is_some_and(|old| !old.has_names()) {
        for (place, &index) in (0..).zip(&order) {
            let file = &draft.files[index];
            draft.listed_as[index] = numbered(place);
            if file.old.is_none() && file.path != draft.listed_as[index] {
                draft.warnings.push(format!(
                    "member {} becomes {}: this NARC keeps no names",
                    file.path, draft.listed_as[index]
                ));
            }
        }
    }
    let first = old.map_or(0, |old| old.members.offset);
    let moves = (0..).zip(&order).filter_map(|(place, &index)| {
        Some((index, (draft.files[index].old?.at - first) / MEMBER, place))
    });
    draft.warn_of_moves(moves.collect::<Vec<_>>().into_iter());

    let count = order.len() as u64;
    let mut head =
        Table::new(draft.original.bytes.get(..8).unwrap_or(b"NARC\xFE\xFF\0\x01"), false);
    head.push(&[(0, 4), (16, 2), (3, 2)])?;
    let members = [&(count as u32).to_le_bytes()[..], &vec![0; (count * MEMBER) as usize]].concat();
    for (magic, payload) in [(b"BTAF", members), (b"BTNF", names), (b"GMIF", Vec::new())] {
        head.bytes.extend(magic);
        head.push(&[(SECTION + payload.len() as u64, 4)])?;
        head.bytes.extend(payload);
    }
    Ok((head, order.into_iter().zip((MEMBERS..).step_by(MEMBER as usize)).collect()))
}

/// The folder records and their lists of names, and the files in the order that those give them.
fn folders(draft: &Draft<'_>) -> Result<(Table, Vec<usize>)> {
    let nodes = Nodes::new(draft, "")?;
    let folders: Vec<_> =
        nodes.depth_first().into_iter().filter(|&node| nodes.all[node].file.is_none()).collect();
    let (numbers, count) = (nodes.places(&folders), folders.len() as u64);
    let (mut records, mut lists, mut order) =
        (Table::new(&[], false), Table::new(&[], false), Vec::new());
    for &number in &folders {
        let folder = &nodes.all[number];
        let parent = if number == 0 { count } else { FOLDER_ID + numbers[folder.parent] };
        records.push(&[
            (count * FOLDER + lists.size(), 4),
            (order.len() as u64, 2),
            (parent, 2),
        ])?;
        for &child in &folder.children {
            let (node, length) = (&nodes.all[child], nodes.all[child].name.len() as u64);
            node.check("the name", length, 0x7F, "bytes")?;
            lists.push(&[(if node.file.is_some() { length } else { 0x80 | length }, 1)])?;
            lists.bytes.extend(&node.name);
            if node.file.is_none() {
                node.check("the archive", numbers[child] + 1, 0x1000, "folders")?;
                lists.push(&[(FOLDER_ID + numbers[child], 2)])?;
            }
        }
        lists.bytes.push(0);
        order.extend(nodes.files(&folder.children));
    }
    records.bytes.extend(lists.bytes);
    Ok((records, order))
}
