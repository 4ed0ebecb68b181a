//! Sentences that are made from tables.

/// `a, b or c`, where the `conjunction` is "or".
pub(crate) fn list(items: impl Iterator<Item: Into<String>>, conjunction: &str) -> String {
    let items: Vec<String> = items.map(Into::into).collect();
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {conjunction} {last}", others.join(", ")),
        _ => items.concat(),
    }
}
