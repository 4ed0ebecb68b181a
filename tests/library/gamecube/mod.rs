//! GameCube discs. Results are read by their fields' offsets, as a console would.

mod cautions;
mod layout;
mod reading;

use crate::editing::{silent, try_edit};
use crate::support::gamecube::fields::set_word;

/// For an edit that earns no warning.
#[track_caller]
fn edit(disc: &[u8], files: &[(&str, &[u8])]) -> Vec<u8> {
    silent(try_edit(disc, files, &[]))
}

fn with_words(mut bytes: Vec<u8>, words: &[(usize, usize)]) -> Vec<u8> {
    words.iter().for_each(|&(at, value)| set_word(&mut bytes, at, value));
    bytes
}
