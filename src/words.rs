//! Sentences that are made from tables.

/// `a, b or c`, where the `conjunction` is "or".
pub(crate) fn list(items: &[&str], conjunction: &str) -> String {
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {conjunction} {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// `1 file` or `2 files`.
pub(crate) fn files(count: u64) -> String {
    if count == 1 { "1 file".into() } else { format!("{count} files") }
}
