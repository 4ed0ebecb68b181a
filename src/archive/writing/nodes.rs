//! The new tree of directories and files, for the formats that store one.

use std::collections::HashMap;

use super::draft::{Draft, blame};
use crate::archive::names::split;
use crate::archive::types::{Format, Record};
use crate::error::{Error, Result};

pub(in crate::archive) struct Node<'a> {
    /// As it is stored.
    pub name: Vec<u8>,
    pub path: &'a str,
    pub old: Option<&'a Record>,
    /// A file's number in the draft.
    pub file: Option<usize>,
    pub parent: usize,
    pub children: Vec<usize>,
}

impl Node<'_> {
    /// Refuses this member if `amount` is over `limit`.
    pub fn check(
        &self,
        what: &'static str,
        amount: u64,
        limit: u64,
        unit: &'static str,
    ) -> Result<()> {
        Error::check_limit(what, amount, limit, unit).map_err(|error| blame(self.path, error))
    }

    /// Nintendo's order: files first, then by the name in capitals.
    fn key(&self) -> (bool, Vec<u8>) {
        (self.file.is_none(), self.name.to_ascii_uppercase())
    }
}

/// The root is node 0.
pub(in crate::archive) struct Nodes<'a> {
    pub all: Vec<Node<'a>>,
    /// The directory that takes the new entries of each path.
    homes: HashMap<&'a str, usize>,
}

impl<'a> Nodes<'a> {
    /// The original's tree less what was removed, or else a root with the path `root`, and then
    /// what is new.
    pub fn new(draft: &Draft<'a>, root: &'a str) -> Result<Self> {
        let mut nodes = Self { all: Vec::new(), homes: HashMap::new() };
        let files: HashMap<_, _> =
            draft.files.iter().enumerate().map(|(index, file)| (file.path, index)).collect();
        let mut kept = vec![None; draft.records.len()];
        for (number, record) in draft.records.iter().enumerate() {
            let path = &record.path[..];
            let file = record.data.as_ref().and_then(|_| files.get(path).copied());
            let is_directory = record.data.is_none()
                && (number == 0 || path.is_empty() || draft.directories.contains(path));
            if let Some(parent) = record.parent.map_or(Some(0), |parent| kept[parent])
                && (file.is_some() || is_directory)
            {
                kept[number] =
                    Some(nodes.add(parent, record.name.to_vec(), path, Some(record), file));
            }
        }
        if nodes.all.is_empty() {
            nodes.add(0, draft.encode(root, root)?, root, None, None);
            if draft.dot_root && draft.format == Format::U8 {
                nodes.add(0, b".".into(), "", None, None);
            }
        }
        for &path in draft.directories.difference(&draft.old_directories) {
            nodes.home(draft, path, path)?;
        }
        for (index, file) in draft.files.iter().enumerate().filter(|(_, file)| file.old.is_none()) {
            let (directory, name) = split(file.path);
            let parent = nodes.home(draft, directory, file.path)?;
            nodes.add(parent, draft.encode(file.path, name)?, file.path, None, Some(index));
        }
        for directory in 0..nodes.all.len() {
            nodes.arrange(directory, draft.format == Format::U8)?;
        }
        Ok(nodes)
    }

    fn add(
        &mut self,
        parent: usize,
        name: Vec<u8>,
        path: &'a str,
        old: Option<&'a Record>,
        file: Option<usize>,
    ) -> usize {
        let number = self.all.len();
        if let Some(parent) = self.all.get_mut(parent) {
            parent.children.push(number);
        }
        if file.is_none() {
            self.homes.insert(path, number);
        }
        self.all.push(Node { name, path, old, file, parent, children: Vec::new() });
        number
    }

    /// The directory `path`, made if need be for the new `member`.
    fn home(&mut self, draft: &Draft<'a>, path: &'a str, member: &str) -> Result<usize> {
        if let Some(&number) = self.homes.get(path) {
            return Ok(number);
        }
        if path.is_empty() {
            let problem = format!(
                "it lies outside {}, which is the one top directory that this archive can have",
                self.all[0].path
            );
            return Err(blame(member, Error::refused(problem)));
        }
        let (above, name) = split(path);
        let parent = self.home(draft, above, member)?;
        Ok(self.add(parent, draft.encode(path, name)?, path, None, None))
    }

    /// Puts a directory's new entries among its old ones, which keep their order: where they sort
    /// if `is_sorted`, and otherwise files after the last file and directories last.
    fn arrange(&mut self, directory: usize, is_sorted: bool) -> Result<()> {
        let all = &self.all;
        let (old, mut new): (Vec<usize>, Vec<usize>) =
            all[directory].children.iter().partition(|&&child| all[child].old.is_some());
        new.sort_by_cached_key(|&child| (all[child].key(), all[child].path));
        let mut names: HashMap<_, _> =
            old.iter().map(|&child| (all[child].key().1, child)).collect();
        let files_end =
            old.iter().rposition(|&child| all[child].file.is_some()).map_or(0, |last| last + 1);
        let (mut merged, mut taken) = (Vec::new(), 0);
        for child in new {
            let key = all[child].key();
            if let Some(other) = names.insert(key.1.clone(), child) {
                let problem =
                    format!("games ignore case, and cannot tell it from {}", all[other].path);
                return Err(blame(all[child].path, Error::refused(problem)));
            }
            let until = match (is_sorted, all[child].file) {
                (true, _) => {
                    taken + old[taken..].iter().take_while(|&&old| all[old].key() < key).count()
                }
                (false, Some(_)) => files_end,
                (false, None) => old.len(),
            };
            merged.extend(old[taken..until].iter().chain([&child]));
            taken = until;
        }
        merged.extend(&old[taken..]);
        self.all[directory].children = merged;
        Ok(())
    }

    /// Every node, each before what it holds.
    pub fn depth_first(&self) -> Vec<usize> {
        let (mut order, mut open) = (Vec::new(), vec![0]);
        while let Some(node) = open.pop() {
            order.push(node);
            open.extend(self.all[node].children.iter().rev());
        }
        order
    }

    /// For each node, its place in `order`, if it has one.
    pub fn places(&self, order: &[usize]) -> Vec<u64> {
        let mut places = vec![0; self.all.len()];
        (0..).zip(order).for_each(|(place, &node)| places[node] = place);
        places
    }

    /// The draft's numbers for the files among `order`.
    pub fn files(&self, order: &[usize]) -> Vec<usize> {
        order.iter().filter_map(|&node| self.all[node].file).collect()
    }
}
