//! A file that needs a preprocessor, or has the C-like spelling, gets one message for that and no others.

use super::edits;
use crate::{Code, Diagnostic, Edit};

/// Says whether there is such a cause.
pub(super) fn keep_only_the_cause(text: &str, errors: &mut Vec<Diagnostic>) -> bool {
    let mut causes: Vec<Diagnostic> = Vec::new();
    for error in errors.iter() {
        let word = &text[error.range];
        if error.code != Code::Unsupported || !word.starts_with('#') {
            continue;
        }
        let is_part_of_earlier = matches!(word, "#elif" | "#else" | "#endif") && !causes.is_empty();
        if !is_part_of_earlier && causes.iter().all(|cause| cause.message != error.message) {
            causes.push(error.clone());
        }
    }
    causes.extend(c_like_spelling(text, errors));
    if causes.is_empty() {
        return false;
    }
    *errors = causes;
    true
}

/// The error at the first `void` header, with a fix that translates the whole file.
fn c_like_spelling(text: &str, errors: &[Diagnostic]) -> Option<Diagnostic> {
    let headers =
        errors.iter().filter(|error| error.message.starts_with(C_LIKE) && &text[error.range] == "void");
    let mut cause = headers.min_by_key(|error| error.range.start())?.clone();
    let mut all_edits: Vec<Edit> = Vec::new();
    for error in errors.iter().filter(|error| error.is_error()) {
        match error.fixes.first() {
            Some(fix) => all_edits.extend(fix.edits.iter().cloned()),
            None => cause.fixes.clear(),
        }
    }
    if let Some(fix) = cause.fixes.first_mut() {
        fix.edits = edits::in_order(all_edits);
    }
    Some(cause)
}

pub(super) const C_LIKE: &str = "the C-like spelling is not supported";
