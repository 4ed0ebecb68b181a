//! New tables, for when entries were added or removed.

use super::{DIRECTORY, ENTRY, INFO, IS_DIRECTORY};
use crate::archive::listing::name_at;
use crate::archive::names::hash;
use crate::archive::writing::{Draft, Node, Nodes, Table};
use crate::error::{Error, Result};

const NO_ID: u64 = 0xFFFF;

fn name_hash(name: &[u8]) -> u64 {
    (hash(name, 3, false) & 0xFFFF).into()
}

/// The tables with the files' flags and positions blank, and each file's number with where its
/// entry is.
pub(super) fn tables(draft: &mut Draft<'_>) -> Result<(Table, Vec<(usize, u64)>)> {
    let root = draft.directories.first().copied().filter(|_| draft.is_new());
    if root.is_none() && draft.is_new() {
        return Err(Error::refused(
            "a RARC archive holds one top directory, and the folder has none",
        ));
    }
    let nodes = Nodes::new(draft, root.unwrap_or_default())?;
    let mut builder = Builder::new(draft, &nodes)?;
    let (entries, files) = builder.entries()?;
    let directories = builder.directories()?;
    let Builder { mut names, next_id, ids_are_indexes, moves, by_record, .. } = builder;

    names.pad(32, 0);
    let entries_at = INFO + directories.size().next_multiple_of(32);
    let names_at = entries_at + entries.size().next_multiple_of(32);
    let count = entries.size() / ENTRY;
    let next_id = if draft.is_new() { count.min(NO_ID) } else { next_id };
    let mut head = Table::new(&[], draft.is_big_endian);
    head.push(&[
        (0x5241_5243, 4),
        (0, 4),
        (INFO, 4),
        (names_at + names.size(), 4),
        (0, 8),
        (0, 8),
    ])?;
    head.push(&[(by_record.len() as u64, 4), (INFO, 4), (count, 4), (entries_at, 4)])?;
    head.push(&[(names.size(), 4), (names_at, 4), (next_id, 2), (ids_are_indexes.into(), 1)])?;
    for table in [directories, entries, names] {
        head.pad(32, 0);
        head.bytes.extend(table.bytes);
    }
    draft.warn_of_moves(moves.into_iter());
    warn_of_capitals(draft, &nodes);
    Ok((head, files.into_iter().map(|(file, at)| (file, INFO + entries_at + at)).collect()))
}

/// Some loaders put the name that they look for in small letters, and then compare exactly.
fn warn_of_capitals(draft: &mut Draft<'_>, nodes: &Nodes<'_>) {
    let has_capital = |name: &[u8]| name.iter().any(u8::is_ascii_uppercase);
    if !draft.is_new() && !draft.records.iter().any(|record| has_capital(&record.name)) {
        let capitalised = nodes.all.iter().filter(|node| has_capital(&node.name));
        let risk = "has a capital, which the original's names lack; some games will not find it";
        draft.warnings.extend(capitalised.map(|node| format!("member {} {risk}", node.path)));
    }
}

struct Builder<'a> {
    draft: &'a Draft<'a>,
    nodes: &'a Nodes<'a>,
    names: Table,
    /// By node: where its name is, and for a directory where its old record and first entry are.
    name_at: Vec<u64>,
    old_record: Vec<Option<u64>>,
    first_entry: Vec<u64>,
    /// The directories, in the order of their records.
    by_record: Vec<usize>,
    next_id: u64,
    ids_are_indexes: bool,
    /// Each old file's number, old index and new one.
    moves: Vec<(usize, u64, u64)>,
}

impl<'a> Builder<'a> {
    fn new(draft: &'a Draft<'a>, nodes: &'a Nodes<'a>) -> Result<Self> {
        let (old, order) = (draft.original, nodes.depth_first());
        let (mut names, mut name_at) = (Table::new(b".\0..\0", true), vec![0; order.len()]);
        for &number in &order {
            let node = &nodes.all[number];
            name_at[number] = names.push_name(&node.name);
            node.check(
                "the name",
                if node.old.is_some() { 0 } else { node.name.len() as u64 },
                255,
                "bytes",
            )?;
            node.check("the name table", names.size(), 0xFF_FFFF, "bytes")?;
        }
        let record_of = |node: &Node<'_>| {
            let record = node.old.filter(|_| node.file.is_none())?;
            let index = if record.parent.is_some() { old.u32(record.at + 8).ok()? } else { 0 };
            Some(INFO + old.u32(0x24).ok()? + index * DIRECTORY)
        };
        let old_record: Vec<_> = nodes.all.iter().map(record_of).collect();
        let mut by_record: Vec<_> =
            order.into_iter().filter(|&node| nodes.all[node].file.is_none()).collect();
        by_record.sort_by_key(|&node| old_record[node].unwrap_or(u64::MAX));
        let ids = draft.old_files().flat_map(|record| old.u16(record.at)).filter(|&id| id != NO_ID);
        Ok(Self {
            draft,
            nodes,
            names,
            first_entry: vec![0; name_at.len()],
            name_at,
            old_record,
            by_record,
            next_id: ids.map(|id| id + 1).fold(old.u16(0x38).unwrap_or(0), u64::max),
            ids_are_indexes: old.u8(0x3A) != Ok(0),
            moves: Vec::new(),
        })
    }

    fn entries(&mut self) -> Result<(Table, Vec<(usize, u64)>)> {
        let (old, nodes) = (self.draft.original, self.nodes);
        let indexes = nodes.places(&self.by_record);
        let mut runs = self.by_record.clone();
        runs.sort_by_key(|&node| {
            self.old_record[node].and_then(|at| old.u32(at + 12).ok()).unwrap_or(u64::MAX)
        });
        let (mut table, mut files) = (Table::new(&[], self.draft.is_big_endian), Vec::new());
        let link = |id, hash, name, target| {
            [
                (id, 2),
                (hash, 2),
                (IS_DIRECTORY << 24 | name, 4),
                (target, 4),
                (DIRECTORY, 4),
                (0, 4),
            ]
        };
        for directory in runs {
            self.first_entry[directory] = table.size() / ENTRY;
            for (count, &child) in (3..).zip(&nodes.all[directory].children) {
                let (node, name) = (&nodes.all[child], self.name_at[child]);
                node.check("its directory", count, 0xFFFF, "entries")?;
                let kept = |offset| node.old.and_then(|record| old.u16(record.at + offset).ok());
                let hash = kept(2).unwrap_or(name_hash(&node.name));
                let Some(file) = node.file else {
                    table.push(&link(kept(0).unwrap_or(NO_ID), hash, name, indexes[child]))?;
                    continue;
                };
                files.push((file, table.size()));
                table.push(&[
                    (self.id(node, file, table.size() / ENTRY)?, 2),
                    (hash, 2),
                    (name, 4),
                    (0, 8),
                    (0, 4),
                ])?;
            }
            let parent =
                if directory == 0 { u32::MAX.into() } else { indexes[nodes.all[directory].parent] };
            table.push(&link(NO_ID, name_hash(b"."), 0, indexes[directory]))?;
            table.push(&link(NO_ID, name_hash(b".."), 2, parent))?;
        }
        Ok((table, files))
    }

    /// The id of a file whose entry has this index.
    fn id(&mut self, node: &Node<'_>, file: usize, index: u64) -> Result<u64> {
        let old = self.draft.original;
        let id = if let Some(record) = node.old {
            self.moves.push((file, (record.at - INFO - old.u32(0x2C)?) / ENTRY, index));
            old.u16(record.at)?
        } else {
            let id = if self.draft.is_new() { index } else { self.next_id };
            node.check("the archive", id + 1, NO_ID, "ids")?;
            self.next_id = id + 1;
            id
        };
        self.ids_are_indexes &= id == index;
        Ok(id)
    }

    fn directories(&mut self) -> Result<Table> {
        let old = self.draft.original;
        let mut table = Table::new(&[], self.draft.is_big_endian);
        for &number in &self.by_record {
            let node = &self.nodes.all[number];
            let letters =
                std::array::from_fn(|at| node.name.get(at).map_or(b' ', u8::to_ascii_uppercase));
            let mut tag = u32::from_be_bytes(if number == 0 { *b"ROOT" } else { letters }).into();
            let (mut name, mut hash) = (self.name_at[number], name_hash(&node.name));
            if let Some(at) = self.old_record[number] {
                (tag, hash) = (old.u32(at)?, old.u16(at + 8)?);
                // A record may name its directory otherwise than the entry does.
                let names = old.rest(INFO + old.u32(0x34)?, "the names")?;
                if let Ok(own) = name_at(names, old.u32(at + 4)?)
                    && own != node.name
                {
                    name = self.names.push_name(own);
                }
            }
            let count = node.children.len() as u64 + 2;
            table.push(&[
                (tag, 4),
                (name, 4),
                (hash, 2),
                (count, 2),
                (self.first_entry[number], 4),
            ])?;
        }
        Ok(table)
    }
}
