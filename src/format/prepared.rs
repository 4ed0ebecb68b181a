//! A way to decode one file, with the dictionary that this asks for.

use std::ops::Deref;

use super::reading::Decoding;
use crate::error::Result;
use crate::zstd::FindDictionary;

pub(crate) enum PreparedDecoding {
    Listed(&'static dyn Decoding),
    WithDictionary(Box<dyn Decoding>),
}

impl PreparedDecoding {
    /// Where the dictionary is not found, decoding `file` will say so.
    pub fn of(
        decoding: &'static dyn Decoding,
        file: &[u8],
        dictionaries: FindDictionary<'_>,
    ) -> Result<Self> {
        let own = decoding.with_dictionary(file, dictionaries)?;
        Ok(own.map_or(Self::Listed(decoding), Self::WithDictionary))
    }
}

impl Deref for PreparedDecoding {
    type Target = dyn Decoding;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Listed(decoding) => *decoding,
            Self::WithDictionary(decoding) => &**decoding,
        }
    }
}
