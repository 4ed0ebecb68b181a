//! Which tileset a gid is from. Tiled renumbers and reorders them, so they go by name.

use std::collections::BTreeMap;
use std::io;

use super::element::Element;
use crate::error::{Error, Result};

/// Gives the bytes of an external tileset, from its path as the map has it.
pub type Load<'a> = &'a mut dyn FnMut(&str) -> io::Result<Vec<u8>>;

pub(super) struct Tilesets<'a, 'b> {
    by_first: BTreeMap<u32, &'a Element>,
    /// The first gid of the tileset that each layer has been found to use.
    chosen: BTreeMap<&'static str, u32>,
    load: Load<'b>,
    read_name: fn(&[u8]) -> Result<String>,
}

impl<'a, 'b> Tilesets<'a, 'b> {
    pub fn new(
        list: &'a [Element],
        load: Load<'b>,
        read_name: fn(&[u8]) -> Result<String>,
    ) -> Result<Self> {
        let mut by_first = BTreeMap::new();
        for tileset in list {
            let first = tileset.positive("firstgid")?;
            if by_first.insert(first, tileset).is_some() {
                return Err(Error::refused(format!("two tilesets have firstgid {first}")));
            }
        }
        Ok(Self { by_first, chosen: BTreeMap::new(), load, read_name })
    }

    /// The number of `gid` in the tileset called `wanted`, or else what its cell holds instead.
    pub fn tile(&mut self, gid: u32, wanted: &'static str) -> Result<Result<u32, String>> {
        let Some((&first, &tileset)) = self.by_first.range(..=gid).next_back() else {
            return Ok(Err("has a tile from no tileset".into()));
        };
        let chosen = self.chosen.get(wanted).copied();
        if chosen != Some(first) {
            let name = self.name(tileset)?;
            if name != wanted {
                return Ok(Err(format!("has a tile from tileset {name:?}, not from {wanted}")));
            }
            // Pasting from another exported map brings that map's tileset along.
            if chosen.is_some() {
                return Ok(Err(format!("has a tile from a second tileset named {wanted}")));
            }
            self.chosen.insert(wanted, first);
        }
        Ok(Ok(gid - first))
    }

    /// An external tileset is read only once a cell uses it.
    fn name(&mut self, tileset: &Element) -> Result<String> {
        let source = tileset.text("source");
        if source.is_empty() {
            return Ok(tileset.text("name").into());
        }
        let bytes = (self.load)(source).map_err(|error| Error::refused(error.to_string()));
        let name = bytes.and_then(|bytes| (self.read_name)(&bytes));
        name.map_err(|error| error.within(format!("tileset {source:?}")))
    }
}
