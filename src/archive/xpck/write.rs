use super::ENTRY;
use crate::archive::writing::{Draft, Plan, Rules, Table, container_like, place};
use crate::error::{Error, Result};

const HEADER: u64 = 20;

pub(in crate::archive) fn write(draft: Draft<'_>) -> Result<Plan> {
    let old = draft.original;
    let old_start = 4 * old.u16(0x0A).unwrap_or(0);
    let tables_end = draft.old_files().map(|old| old.at + ENTRY).max().unwrap_or(HEADER);
    let names = draft.files.iter().map(|file| {
        file.old.map_or_else(|| draft.encode(file.path, file.path), |old| Ok(old.name.to_vec()))
    });
    let names = names.collect::<Result<Vec<_>>>()?;
    let mut order = draft.in_old_order();
    draft.check_count(&order, 0xFFF)?;
    order.sort_by_key(|&index| &names[index]);

    // Level-5 pads a member that ends on a word with a whole word more. Some tools do not.
    let mut ranges: Vec<_> = draft
        .old_files()
        .filter_map(|old| old.data.clone())
        .filter(|data| !data.is_empty())
        .collect();
    ranges.sort_by_key(|data| data.start);
    let is_tight = ranges.windows(2).any(|pair| pair[0].end == pair[1].start)
        || ranges.last().is_some_and(|last| last.end == old.size());
    // Positions are relative, so the data can be laid out before the tables' size is known.
    let placed = place(
        &draft,
        &order,
        Rules { gap: u64::from(!is_tight), ..Rules::new(old_start, old_start, 4) },
    )?;

    let is_patched = draft.can_patch(tables_end, old_start);
    let (mut head, entries) = if is_patched {
        let entries = draft.files.iter().filter_map(|file| Some(file.old?.at)).collect();
        (Table::new(&old.bytes[..old_start as usize], false), entries)
    } else {
        tables(&draft, &names, &order)?
    };
    for index in order {
        let (file, at, words) = (&draft.files[index], entries[index], placed.relative(index) / 4);
        file.check("its size", file.size, 0xFF_FFFF, "bytes")?;
        file.check("the data before it", 4 * words, 4 * 0xFF_FFFF, "bytes")?;
        for (offset, size, value) in [
            (6, 2, words & 0xFFFF),
            (8, 2, file.size & 0xFFFF),
            (10, 1, words >> 16),
            (11, 1, file.size >> 16),
        ] {
            head.set(at + offset, size, value)?;
        }
    }
    head.revise(
        0x10,
        is_patched.then(|| (old.size() - old_start).div_ceil(4)),
        placed.size().div_ceil(4),
    )?;
    Ok(placed.after(head, draft))
}

/// New tables with the positions blank, and where each file's entry is.
fn tables(draft: &Draft<'_>, names: &[Vec<u8>], order: &[usize]) -> Result<(Table, Vec<u64>)> {
    let (old, mut all_names, mut rows) = (draft.original, Table::new(&[], false), Vec::new());
    for &index in order {
        let (file, name) = (&draft.files[index], all_names.push_name(&names[index]));
        file.check("the names before it", name, 0xFFFF, "bytes")?;
        let crc32 = file
            .old
            .map_or(Ok(crc32fast::hash(&names[index]).into()), |record| old.u32(record.at))?;
        rows.push((crc32, file.old.is_none(), name, index));
    }
    rows.sort_unstable();
    if let Some([first, second]) = rows.windows(2).find(|pair| pair[0].0 == pair[1].0 && pair[1].1)
    {
        let problem = format!("it has the same CRC-32 as {}", draft.files[first.3].path);
        return Err(draft.files[second.3].blame(Error::refused(problem)));
    }
    let old_names =
        old.u16(8).and_then(|at| old.rest(4 * at, "")).map_or(&[][..], |slot| slot.bytes);
    let container = container_like(old_names, &all_names.bytes)?;

    let count = rows.len() as u64;
    let (table_words, name_words) = (count * ENTRY / 4, container.len() as u64 / 4);
    let magnitude = u64::from(count.next_power_of_two().ilog2());
    let mut head = Table::new(b"XPCK", false);
    let names_at = HEADER / 4 + table_words;
    let fields = [
        magnitude << 12 | count,
        HEADER / 4,
        names_at,
        names_at + name_words,
        table_words,
        name_words,
        0,
        0,
    ];
    head.push(&fields.map(|field| (field, 2)))?;
    let mut entries = vec![0; rows.len()];
    for (crc32, _, name, index) in rows {
        entries[index] = head.size();
        head.push(&[(crc32, 4), (name, 2), (0, 6)])?;
    }
    head.bytes.extend(container);
    Ok((head, entries))
}
