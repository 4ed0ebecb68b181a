//! The lists of formats in help texts. They come from the tables, so a new row shows up in them.

use crate::{archive, format, words};

/// Which archive formats a list has.
type Filter = fn(&archive::Layout) -> bool;

/// `text`, with each placeholder replaced by its list.
pub fn expand(text: &str) -> String {
    let any: Filter = |_| true;
    let lists = [
        ("{every archive}", titles(any, "and")),
        ("{any archive}", titles(any, "or")),
        ("{archives with streams}", titles(|layout| layout.member_compression.is_some(), "and")),
        ("{archive names}", archive::Format::NAMES.join(", ")),
        ("{names with both byte orders}", names(|layout| layout.has_both_byte_orders)),
        ("{names with a dot root}", names(|layout| layout.allows_dot_root)),
        ("{format names}", format_names().collect::<Vec<_>>().join(", ")),
        ("{any format name}", words::list(format_names(), "or")),
    ];
    lists.iter().fold(text.into(), |text, (placeholder, list)| text.replace(placeholder, list))
}

fn archives(filter: Filter) -> impl Iterator<Item = archive::Format> {
    archive::Format::ALL.iter().copied().filter(move |format| filter(format.layout()))
}

fn titles(filter: Filter, conjunction: &str) -> String {
    words::list(archives(filter).map(archive::Format::title), conjunction)
}

fn names(filter: Filter) -> String {
    words::list(archives(filter).map(archive::Format::name), "or")
}

fn format_names() -> impl Iterator<Item = &'static str> {
    format::all().iter().map(|format| format.name())
}
