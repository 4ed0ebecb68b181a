//! A dictionary in the forms that libzstd works with. Making those takes longer than a small frame.

use std::collections::HashMap;
use std::sync::Mutex;

use zstd::zstd_safe::{CDict, DDict};

use crate::error::{Error, ErrorKind, Result};
use crate::parallel::lock;

/// Where a dictionary's tables start, after its magic and id.
const TABLES: u64 = 8;

pub(super) struct Prepared {
    pub for_decoding: DDict<'static>,
    /// By libzstd's level.
    for_encoding: Mutex<HashMap<i32, CDict<'static>>>,
}

impl Prepared {
    pub fn of(dictionary: &[u8]) -> Result<Self> {
        let for_decoding = DDict::try_create(dictionary)
            .ok_or(Error::malformed("the dictionary has damaged tables", TABLES))?;
        Ok(Self { for_decoding, for_encoding: Mutex::default() })
    }

    /// `dictionary` is the one that this was made of.
    pub fn for_encoding(&self, dictionary: &[u8], level: i32) -> Result<CDict<'static>> {
        let mut by_level = lock(&self.for_encoding);
        if let Some(prepared) = by_level.get(&level) {
            return Ok(prepared.clone());
        }
        let prepared = CDict::try_create(dictionary, level).ok_or(ErrorKind::OutOfMemory.at(0))?;
        by_level.insert(level, prepared.clone());
        Ok(prepared)
    }
}
