//! The lists of formats in help texts. They come from the tables, so a new row shows up in them.

use crate::archive::{self, Layout};
use crate::{format, words};

/// `text`, with each `{placeholder}` replaced by its list.
pub fn expand(text: &str) -> String {
    let Some((before, rest)) = text.split_once('{') else { return text.into() };
    let (placeholder, after) = rest.split_once('}').expect("a placeholder is closed");
    [before, &list(placeholder), &expand(after)].concat()
}

fn list(placeholder: &str) -> String {
    let formats: Vec<_> = format::all().iter().map(|format| format.name()).collect();
    match placeholder {
        "format names" => formats.join(", "),
        "any format name" => words::list(&formats, "or"),
        "archive names" => archive::Format::NAMES.join(", "),
        "every archive" => archives(|layout| Some(layout.title), "and"),
        "archives with streams" => {
            archives(|layout| layout.member_compression.and(Some(layout.title)), "and")
        }
        "names with both byte orders" => {
            archives(|layout| layout.has_both_byte_orders.then_some(layout.name), "or")
        }
        "names with a dot root" => {
            archives(|layout| layout.allows_dot_root.then_some(layout.name), "or")
        }
        _ => unreachable!("the tests print every help text"),
    }
}

/// The archive formats for which `word` has one.
fn archives(word: fn(&Layout) -> Option<&'static str>, conjunction: &str) -> String {
    let words: Vec<_> =
        archive::Format::ALL.iter().filter_map(|format| word(format.layout())).collect();
    words::list(&words, conjunction)
}
