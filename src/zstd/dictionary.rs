//! The data that a frame may refer to without holding it.

use std::fmt;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::view::{Field, View};

const MAGIC: &[u8; 4] = b"\x37\xA4\x30\xEC";
const ID: Field = Field::u32(4);

/// Gives the dictionary with an id, if there is one. It fails only if the search does.
pub(crate) type FindDictionary<'a> = &'a (dyn Fn(u32) -> Result<Option<Dictionary>> + Sync);

pub(crate) const NO_DICTIONARIES: FindDictionary<'static> = &|_| Ok(None);

/// Finds the first of `dictionaries` that has the id.
pub(crate) fn among(dictionaries: &[Dictionary]) -> impl Fn(u32) -> Result<Option<Dictionary>> {
    |id| Ok(dictionaries.iter().find(|dictionary| dictionary.id() == id).cloned())
}

/// A zstd dictionary. Its clones share the bytes, and the work of preparing them.
///
/// [`archive::dictionaries`](crate::archive::dictionaries) reads a game's pack of them.
#[derive(Clone)]
pub struct Dictionary(Arc<Shared>);

struct Shared {
    id: u32,
    bytes: Vec<u8>,
    #[cfg(feature = "zstd")]
    prepared: super::prepared::Prepared,
}

impl Dictionary {
    /// Reads one in zstd's own format, which has an id.
    pub fn new(bytes: &[u8]) -> Result<Self> {
        if !Self::has_magic(bytes) {
            return Err(ErrorKind::WrongFormat { expected: "a zstd dictionary" }.at(0));
        }
        let id = View::little_endian(bytes).get(ID)? as u32;
        if id == 0 {
            return Err(Error::malformed("the dictionary has no id", ID.at));
        }
        let mut copy = Vec::new();
        memory::append(&mut copy, bytes)?;
        Ok(Self(Arc::new(Shared {
            id,
            bytes: copy,
            #[cfg(feature = "zstd")]
            prepared: super::prepared::Prepared::of(bytes)?,
        })))
    }

    pub(crate) fn has_magic(bytes: &[u8]) -> bool {
        bytes.starts_with(MAGIC)
    }

    /// The number by which a frame asks for it.
    pub fn id(&self) -> u32 {
        self.0.id
    }

    /// Its bytes, as they were given.
    pub fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    #[cfg(feature = "zstd")]
    pub(super) fn prepared(&self) -> &super::prepared::Prepared {
        &self.0.prepared
    }
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dictionary").field("id", &self.id()).finish_non_exhaustive()
    }
}
