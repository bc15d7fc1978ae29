//! Pieces of messages.

use janus_syntax::TextRange;

/// A piece of the source in backticks, on one line and shortened if it is long.
pub(crate) fn quote(source: &str, range: TextRange) -> String {
    let text = &source[range];
    let shown = &text[..text.floor_char_boundary(80)];
    let words: Vec<&str> = shown.split_whitespace().collect();
    format!("`{}{}`", words.join(" "), if shown.len() < text.len() { "…" } else { "" })
}

/// `1 index`, `2 indices`
pub(crate) fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}
