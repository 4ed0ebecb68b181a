//! The ids of the files, and the table of names that gives them. Games may fetch a file by its id,
//! so as few as possible change.

use super::rom::Rom;
use super::{DATA, UNNAMED, members};
use crate::archive::nitro::{self, FolderRecord, folder, member, name};
use crate::archive::writing::{Draft, Index, Node, Nodes, Shape};
use crate::ds_code;
use crate::error::Result;

pub(super) struct Ids {
    /// The numbers of the files in the draft, by their new ids.
    pub files: Vec<usize>,
    /// The new table of names, unless the old one still holds.
    pub names: Option<Vec<u8>>,
}

/// What takes its ids in one go.
enum Run {
    /// The files of the folder with this index.
    Folder(usize),
    /// The file with this number in the draft.
    Nameless(usize),
}

/// The id that the file with this `number` in the draft had. Sections have none.
fn old_id(draft: &Draft<'_>, rom: &Rom<'_>, number: usize) -> Option<u64> {
    rom.file_id_at(draft.files[number].old?.at)
}

impl Ids {
    pub fn assign(draft: &mut Draft<'_>, rom: &Rom<'_>) -> Result<Self> {
        if draft.has_same_entries() {
            let mut files = draft.in_old_order();
            files.retain(|&file| old_id(draft, rom, file).is_some());
            return Ok(Self { files, names: None });
        }
        let nodes = Nodes::new(draft, Shape::default())?;
        let mut folders = folders(&nodes, rom);
        let mut files = Vec::new();
        for run in runs(draft, rom, &nodes, &folders) {
            match run {
                Run::Nameless(file) => files.push(file),
                Run::Folder(index) => {
                    folders[index].first_member = files.len() as u64;
                    files.extend(nitro::files_in(&nodes, folders[index].node));
                }
            }
        }
        if let Some(&surplus) = files.get(member::MAX_COUNT as usize) {
            let count = files.len() as u64;
            draft.files[surplus].check_limit("the ROM", count, member::MAX_COUNT, "files")?;
        }
        let ids = Self { files, names: Some(nitro::encode_names(&nodes, &folders)?) };
        ids.follow_moves(draft, rom);
        Ok(ids)
    }

    /// Each old file's ids.
    pub fn indexes(&self, draft: &Draft<'_>, rom: &Rom<'_>) -> Vec<Index> {
        let index = |(new, &file)| Some(Index { file, old: old_id(draft, rom, file)?, new });
        (0..).zip(&self.files).filter_map(index).collect()
    }

    /// Warns of the ids that have changed. A file without a name is called by its new one.
    fn follow_moves(&self, draft: &mut Draft<'_>, rom: &Rom<'_>) {
        let indexes = self.indexes(draft, rom);
        draft.warn_of_moves(&indexes);
        for Index { file, new, .. } in indexes {
            let file = &mut draft.files[file];
            let listed_as = match members::top_folder(file.path) {
                ds_code::OVERLAY_FOLDER => ds_code::overlay_path(new),
                UNNAMED => format!("{UNNAMED}/{}", nitro::numbered(new)),
                _ => continue,
            };
            file.listed_as = listed_as.into();
        }
    }
}

/// The folders of `data` by their new ids: the old ones in their order, and then the new ones.
/// Each has its old first file, and a new one has the greatest.
fn folders(nodes: &Nodes<'_>, rom: &Rom<'_>) -> Vec<FolderRecord> {
    let old_index = |node: &Node<'_>| {
        let old = node.old?;
        if old.parent == Some(0) {
            return Some(0);
        }
        let id = rom.file.get_in(old.at + old.name.len() as u64, name::FOLDER_ID).ok()?;
        Some(id % folder::MAX_COUNT)
    };
    let mut order = nodes.directories_depth_first();
    order.retain(|&node| members::top_folder(nodes.all[node].path) == DATA);
    order.sort_by_cached_key(|&node| old_index(&nodes.all[node]).unwrap_or(u64::MAX));
    let folder = |node: usize| {
        let record = old_index(&nodes.all[node]).filter(|_| rom.tables.has_names());
        let first = record.and_then(|index| {
            rom.tables.names.get_in(index * folder::SIZE, folder::FIRST_MEMBER).ok()
        });
        FolderRecord { node, first_member: first.unwrap_or(u64::MAX) }
    };
    order.into_iter().map(folder).collect()
}

/// In the order of their old ids.
fn runs(draft: &Draft<'_>, rom: &Rom<'_>, nodes: &Nodes<'_>, folders: &[FolderRecord]) -> Vec<Run> {
    let mut nameless: Vec<_> = (0..draft.files.len())
        .filter(|&file| members::top_folder(draft.files[file].path) != DATA)
        .filter_map(|file| Some((old_id(draft, rom, file)?, file)))
        .collect();
    nameless.sort_unstable();
    // Overlays come first. A folder that had no file may give any id, but must not displace them.
    let leading = (0..).zip(&nameless).take_while(|&(id, &(old, _))| id == old).count() as u64;

    let mut runs = Vec::new();
    for (index, FolderRecord { node, first_member }) in folders.iter().enumerate() {
        let first_kept = nitro::files_in(nodes, *node).find_map(|file| old_id(draft, rom, file));
        runs.push((first_kept.unwrap_or(leading.max(*first_member)), Run::Folder(index)));
    }
    runs.extend(nameless.into_iter().map(|(id, file)| (id, Run::Nameless(file))));
    runs.sort_by_key(|&(id, _)| id);
    runs.into_iter().map(|(_, run)| run).collect()
}
