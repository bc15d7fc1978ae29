//! What the tests of fixes and refactorings share. `$0` is the cursor, and two of them are a selection.

use super::actions;
use crate::ide::fixture::with_selection;
use crate::ide::{Document, apply};
use expect_test::Expect;

/// Shows the text after the action whose title starts so, and then the codes of its errors, if any.
/// `␣` is a space at the end of a line.
#[track_caller]
pub(in crate::ide) fn check_action(marked: &str, title: &str, expected: Expect) {
    let (document, range) = with_selection(marked);
    let offered = actions(&document, range);
    let Some(action) = offered.iter().find(|action| action.fix.title.starts_with(title)) else {
        panic!("no `{title}` among {offered:?}");
    };
    let mut result = apply(document.text(), &action.fix.edits);
    for error in Document::new(&result).analysis.diagnostics.iter().filter(|found| found.is_error()) {
        result += &format!("‹{}›", error.code.name());
    }
    expected.assert_eq(&result.replace(" \n", "␣\n"));
}

pub(in crate::ide) fn titles(marked: &str) -> Vec<String> {
    let (document, range) = with_selection(marked);
    actions(&document, range).into_iter().map(|action| action.fix.title).collect()
}

#[track_caller]
pub(in crate::ide) fn check_not_offered(marked: &str, title: &str) {
    let offered = titles(marked);
    assert!(!offered.iter().any(|offered| offered.starts_with(title)), "{marked}: {offered:?}");
}
