//! The five parts of a disc that its table does not list.

use super::dol::Dol;
use super::header;
use crate::error::{Error, Result};
use crate::view::{Field, View};

/// In the apploader's header.
const APPLOADER_HEADER_SIZE: u64 = 0x20;
const APPLOADER_CODE_SIZE: Field = Field::u32(0x14);
const APPLOADER_TRAILER_SIZE: Field = Field::u32(0x18);

/// One value for each of those parts.
#[derive(Clone, Copy)]
pub(super) struct System<T> {
    pub boot: T,
    pub bi2: T,
    pub apploader: T,
    pub dol: T,
    pub fst: T,
}

/// What they are called in `sys/`.
pub(super) const NAMES: System<&str> = System {
    boot: "boot.bin",
    bi2: "bi2.bin",
    apploader: "apploader.img",
    dol: "main.dol",
    fst: "fst.bin",
};

impl<T> System<T> {
    pub fn all(self) -> [T; 5] {
        [self.boot, self.bi2, self.apploader, self.dol, self.fst]
    }

    pub fn try_map<U>(self, convert: impl Fn(T) -> Result<U>) -> Result<System<U>> {
        Ok(System {
            boot: convert(self.boot)?,
            bi2: convert(self.bi2)?,
            apploader: convert(self.apploader)?,
            dol: convert(self.dol)?,
            fst: convert(self.fst)?,
        })
    }
}

impl<'a> System<View<'a>> {
    /// Finds the parts in a `disc`.
    pub fn of(disc: View<'a>) -> Result<Self> {
        let boot = disc.part(0, header::BOOT.end, "the header")?;
        let bi2 =
            disc.part(header::BI2.start, header::BI2.end - header::BI2.start, "the header")?;
        let start_of = |field: Field, problem| match boot.get(field)? {
            start if start < header::BI2.end => Err(Error::malformed(problem, field.at)),
            start => Ok(start),
        };
        let dol_start = start_of(header::DOL_START, "the header points to no program")?;
        let fst_start = start_of(header::FST_START, "the header points to no table of files")?;
        let sized = |start, size_of: fn(View<'_>) -> Result<u64>, what| {
            disc.part(start, size_of(disc.rest(start, what)?)?, what)
        };
        Ok(Self {
            boot,
            bi2,
            apploader: sized(header::BI2.end, apploader_size, "the apploader")?,
            dol: sized(dol_start, dol_size, "the program")?,
            fst: disc.part(fst_start, boot.get(header::FST_SIZE)?, "the table of files")?,
        })
    }
}

/// The size of the apploader that `file` starts with.
pub(super) fn apploader_size(file: View<'_>) -> Result<u64> {
    let header = file.part(0, APPLOADER_HEADER_SIZE, "the apploader's header")?;
    Ok(header.size() + header.get(APPLOADER_CODE_SIZE)? + header.get(APPLOADER_TRAILER_SIZE)?)
}

/// The same for a program.
pub(super) fn dol_size(file: View<'_>) -> Result<u64> {
    Ok(Dol::of(file)?.size())
}
