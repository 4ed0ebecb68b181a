//! Finds what to store so that a pixel shows the colour that an edited picture has for it.

use crate::cell::atlas::Atlas;
use crate::cell::image::{self, Pixels};
use crate::cell::palette::{Bank, CLEAR, Colour};
use crate::error::{Error, Result};

/// A colour that a picture wants one pixel of the sheet to show, in one bank.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub colour: Colour,
    pub bank: Bank,
}

/// Why no stored value will do, with the index of the wish at fault.
pub(super) enum Fault {
    /// Its bank lacks its colour.
    Lacking(usize),
    /// It cannot be met together with those before it.
    Disagrees(usize),
}

/// The pixels of `png`, which has to be as large as `what`.
pub(super) fn read(png: &[u8], [width, height]: [u64; 2], what: &str) -> Result<Vec<Colour>> {
    let size @ [found_width, found_height] = image::size(png)?;
    if size.map(u64::from) != [width, height] {
        return Err(Error::refused(format!(
            "the PNG is {found_width} x {found_height} pixels, but {what} is {width} x {height}"
        )));
    }
    image::decode_edit(png, size)
}

/// Stores in `new` each of `colours` that is not what `old` shows.
pub(super) fn all(old: &Atlas<'_>, colours: &[Colour], new: &mut Pixels) -> Result<()> {
    for (at, &colour) in colours.iter().enumerate() {
        grant(old, at, &[Wish { colour, bank: old.bank(at) }], new).map_err(|_| {
            let width = old.size[0] as usize;
            lacking([at % width, at / width], colour)
        })?;
    }
    Ok(())
}

pub(super) fn lacking([x, y]: [usize; 2], colour: Colour) -> Error {
    let colour = u32::from_be_bytes(colour);
    Error::refused(format!(
        "pixel ({x}, {y}) has the colour #{colour:08x}, which its part's palette lacks"
    ))
}

/// Stores at `at` what meets all `wishes`, unless the old pixel does. Says whether it stored.
pub(super) fn grant(
    old: &Atlas<'_>,
    at: usize,
    wishes: &[Wish],
    new: &mut Pixels,
) -> Result<bool, Fault> {
    let is_indexed = matches!(new, Pixels::Indexed(_));
    // Editors lose the colour of clear pixels, and round a palette's 254 up.
    let seen = |colour: Colour| match colour {
        [.., 0] => CLEAR,
        [red, green, blue, 254] if is_indexed => [red, green, blue, 255],
        _ => colour,
    };
    if wishes.iter().all(|wish| seen(old.colour(at, wish.bank)) == seen(wish.colour)) {
        return Ok(false);
    }
    match new {
        Pixels::Rgba(colours) => {
            let first = wishes[0].colour;
            if let Some(other) = wishes.iter().position(|wish| seen(wish.colour) != seen(first)) {
                return Err(Fault::Disagrees(other));
            }
            colours[at] = first;
        }
        Pixels::Indexed(indices) => {
            let choices = 0..=if old.has_shifts() { Bank::SIZE - 1 } else { u8::MAX };
            let meets = |wish: &Wish, index: u8| {
                index.checked_add(wish.bank.shift).is_some()
                    && seen(wish.bank.colour(old.palettes, index)) == seen(wish.colour)
            };
            let unmet = |index| wishes.iter().position(|wish| !meets(wish, index));
            indices[at] =
                choices.clone().find(|&index| unmet(index).is_none()).ok_or_else(|| {
                    let is_lacking = |wish| !choices.clone().any(|index| meets(wish, index));
                    let furthest = choices.clone().filter_map(unmet).max().unwrap_or(0);
                    wishes
                        .iter()
                        .position(is_lacking)
                        .map_or(Fault::Disagrees(furthest), Fault::Lacking)
                })?;
        }
    }
    Ok(true)
}
