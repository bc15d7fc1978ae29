//! Checks that need the whole program. Each reports only what is certain.

mod assertions;
mod calls;
mod own_index;
mod unused;

pub(crate) use assertions::assertions;
pub(crate) use calls::calls;
pub(crate) use own_index::own_index;
pub(crate) use unused::unused;

use janus_syntax::TextRange;

/// A piece of the source in backticks, on one line and shortened if it is long.
pub(crate) fn quote(source: &str, range: TextRange) -> String {
    let text = &source[range];
    let shown = &text[..text.floor_char_boundary(80)];
    let words: Vec<&str> = shown.split_whitespace().collect();
    format!("`{}{}`", words.join(" "), if shown.len() < text.len() { "…" } else { "" })
}

pub(crate) fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}
