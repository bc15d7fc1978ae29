//! What the tests of the features share.

use super::{Document, apply};
use janus_syntax::{Edit, TextRange, TextSize};

/// `$0` is the cursor, and two of them are a selection.
pub(super) fn with_selection(marked: &str) -> (Document, TextRange) {
    let start = marked.find("$0").expect("a cursor");
    let end = marked.replacen("$0", "", 1).find("$0").unwrap_or(start);
    let range = TextRange::new((start as u32).into(), (end as u32).into());
    (Document::new(&marked.replace("$0", "")), range)
}

/// The text with `‹…›` and a note around each range.
pub(super) fn drawn(text: &str, marks: impl IntoIterator<Item = (TextRange, String)>) -> String {
    let mut edits = Vec::new();
    for (range, note) in marks {
        edits.push(Edit::replace(range, format!("‹{}{note}›", &text[range])));
    }
    edits.sort_by_key(|edit| edit.range.start());
    apply(text, &edits)
}

pub(super) fn with_cursor(marked: &str) -> (Document, TextSize) {
    let (document, range) = with_selection(marked);
    (document, range.start())
}
