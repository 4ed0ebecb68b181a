use super::tables::{Tables, new_tables};
use super::{ALIGNMENT, file, header};
use crate::archive::level5::{container_like, decode_table};
use crate::archive::names::split;
use crate::archive::writing::{Draft, Placed, Plan, Rules, place};
use crate::error::Result;
use crate::view::{Field, Table, View};

/// One of the original's tables. Without an original, it is empty.
struct OldTable<'a> {
    /// The header's field that leads to it.
    start_field: Field,
    start: u64,
    /// Its container, and whatever follows that up to the next table.
    slot: &'a [u8],
    /// `None` if it is damaged.
    decoded: Option<Vec<u8>>,
}

impl<'a> OldTable<'a> {
    const START_FIELDS: [Field; 4] =
        [header::DIRECTORIES_START, header::HASHES_START, header::FILES_START, header::NAMES_START];

    fn read(old: View<'a>, start_field: Field) -> Result<Self> {
        let position = |field| old.get(field).unwrap_or(0);
        let start = position(start_field);
        let others = Self::START_FIELDS.into_iter().chain([header::DATA_START]).map(position);
        let end = others.filter(|&other| other > start).fold(old.size(), u64::min);
        let slot = old.bytes.get(start as usize..end as usize).unwrap_or_default();
        let decoded = match decode_table(View::little_endian(slot)) {
            Err(error) if error.is_out_of_memory() => return Err(error),
            decoded => decoded.ok(),
        };
        Ok(Self { start_field, start, slot, decoded })
    }

    fn view(&self) -> View<'_> {
        View::little_endian(self.decoded.as_deref().unwrap_or_default())
    }

    /// Appends the table to `head`. It keeps its old container, unless it is `new` and differs.
    fn append_to(&self, head: &mut Table, new: Option<&Table>) -> Result<()> {
        head.set(self.start_field, head.size())?;
        match new.filter(|new| Some(&new.bytes) != self.decoded.as_ref()) {
            Some(new) => head.bytes.extend(container_like(self.slot, &new.bytes)?),
            None => head.bytes.extend(self.slot),
        }
        head.pad(ALIGNMENT, 0);
        Ok(())
    }
}

pub(in crate::archive) fn write(draft: Draft<'_>) -> Result<Plan<'_>> {
    let old = draft.original;
    let old_start = old.get(header::DATA_START).unwrap_or(0);
    let [directories, hashes, files, names] =
        OldTable::START_FIELDS.map(|field| OldTable::read(old, field));
    let old_tables = [directories?, hashes?, files?, names?];
    let [old_directories, _, old_files, _] = &old_tables;
    let placed = place_data(&draft, old_start)?;

    let old_header = old.bytes.get(..header::SIZE as usize);
    let mut head = Table::little_endian();
    head.push_starting_with(old_header.unwrap_or(header::MAGIC), header::SIZE, &[])?;
    let last_table_start = old_tables.iter().map(|table| table.start).fold(header::SIZE, u64::max);
    let tables = if draft.can_patch(last_table_start, old_start) {
        let files = patched_files(&draft, old_files.view(), &placed)?;
        if Some(&files.bytes) == old_files.decoded.as_ref() {
            let head = Table::of(&old.bytes[..old_start as usize], draft.is_big_endian);
            return placed.after(head, draft);
        }
        [None, None, Some(files), None]
    } else {
        let tables = new_tables(&draft, old_directories.view(), old_files.view(), &placed)?;
        tables.set_counts(&mut head)?;
        let Tables { directories, hashes, files, names } = tables;
        [directories, hashes, files, names].map(Some)
    };
    for (old_table, new_table) in old_tables.iter().zip(&tables) {
        old_table.append_to(&mut head, new_table.as_ref())?;
    }
    head.set(header::DATA_START, head.size())?;
    placed.after(head, draft)
}

/// Positions are relative, so the data can be laid out before the tables' size is known.
fn place_data(draft: &Draft<'_>, old_start: u64) -> Result<Placed> {
    let mut order = draft.in_old_order();
    order.sort_by_key(|&index| split(draft.files[index].path));
    let last_end = draft.old_ranges().map(|data| data.end).max();
    let is_padded = draft.is_new() || last_end != Some(draft.original.size());
    let rules = Rules {
        end_alignment: if is_padded { ALIGNMENT } else { 1 },
        ..Rules::new(old_start, old_start, ALIGNMENT)
    };
    place(draft, &order, rules)
}

/// The original's table of files, with the new positions and sizes.
fn patched_files(draft: &Draft<'_>, old_table: View<'_>, placed: &Placed) -> Result<Table> {
    let mut table = Table::of(old_table.bytes, draft.is_big_endian);
    for (index, member) in draft.files.iter().enumerate() {
        let Some(record) = member.old else { continue };
        table.set_in(record.at, file::DATA_START, placed.relative(index))?;
        table.set_in(record.at, file::DATA_SIZE, member.size)?;
    }
    Ok(table)
}
