//! Which tileset a gid is from. Tiled renumbers and reorders them, so they go by name.

use std::collections::BTreeMap;
use std::io;

use super::element::Element;
use crate::error::{Error, Result};

/// Gives the bytes of an external tileset, from its path as the map has it.
pub type Load<'a> = &'a mut dyn FnMut(&str) -> io::Result<Vec<u8>>;

/// What a tileset says of itself, as far as that shows which file it was exported from.
#[derive(Default)]
pub(in crate::cell) struct Tileset {
    name: String,
    pub tile_size: Option<[i64; 2]>,
    /// How many tiles have properties. An export gives them to each record's.
    pub described_tiles: usize,
    /// The path of its picture, from the map's folder.
    pub picture: Option<String>,
}

impl Tileset {
    /// `source` is the path of an external tileset's file, from which its picture's path counts.
    fn of(element: &Element, source: &str) -> Self {
        let folder = source.rfind('/').map_or("", |slash| &source[..=slash]);
        let picture = element.fields.get("image");
        let side = |key| element.positive(key).ok();
        Self {
            name: element.text("name").into(),
            tile_size: side("tilewidth").zip(side("tileheight")).map(Into::into),
            described_tiles: element.described_tiles,
            picture: picture.map(|picture| format!("{folder}{picture}")),
        }
    }
}

pub(super) struct Tilesets<'a, 'b> {
    by_first: BTreeMap<u32, &'a Element>,
    /// The tileset that each layer has been found to use, after its first gid.
    chosen: BTreeMap<&'static str, (u32, Tileset)>,
    load: Load<'b>,
}

impl<'a, 'b> Tilesets<'a, 'b> {
    pub fn new(list: &'a [Element], load: Load<'b>) -> Result<Self> {
        let mut by_first = BTreeMap::new();
        for tileset in list {
            let first = tileset.positive("firstgid")?;
            if by_first.insert(first, tileset).is_some() {
                return Err(Error::refused(format!("two tilesets have firstgid {first}")));
            }
        }
        Ok(Self { by_first, chosen: BTreeMap::new(), load })
    }

    /// The tileset of this `name` that the cells were found to use.
    pub fn into_chosen(mut self, name: &str) -> Tileset {
        self.chosen.remove(name).map(|(_, tileset)| tileset).unwrap_or_default()
    }

    /// The number of `gid` in the tileset called `wanted`, or else what its cell holds instead.
    pub fn tile(&mut self, gid: u32, wanted: &'static str) -> Result<Result<u32, String>> {
        let Some((&first, &tileset)) = self.by_first.range(..=gid).next_back() else {
            return Ok(Err("has a tile from no tileset".into()));
        };
        let chosen = self.chosen.get(wanted).map(|&(first, _)| first);
        if chosen != Some(first) {
            let tileset = self.read(tileset)?;
            if tileset.name != wanted {
                let name = tileset.name;
                return Ok(Err(format!("has a tile from tileset {name:?}, not from {wanted}")));
            }
            // Pasting from another exported map brings that map's tileset along.
            if chosen.is_some() {
                return Ok(Err(format!("has a tile from a second tileset named {wanted}")));
            }
            self.chosen.insert(wanted, (first, tileset));
        }
        Ok(Ok(gid - first))
    }

    /// An external tileset is read only once a cell uses it.
    fn read(&mut self, tileset: &Element) -> Result<Tileset> {
        let source = tileset.text("source");
        if source.is_empty() {
            return Ok(Tileset::of(tileset, ""));
        }
        let bytes = (self.load)(source).map_err(|error| Error::refused(error.to_string()));
        let external = bytes.and_then(|bytes| super::parse(&bytes));
        let external = external.map_err(|error| error.within(format!("tileset {source:?}")))?;
        Ok(Tileset::of(&external, source))
    }
}
