//! The refactorings, one a file.

mod add_uncompute;
mod extract_procedure;
mod inverse_procedure;
mod invert_selection;
mod selection;

use super::Document;
use super::actions::{Action, ActionKind};
use janus_syntax::TextRange;
use selection::Selection;

/// All refactorings for a cursor or a selection, before the gate.
pub(super) fn candidates(document: &Document, range: TextRange) -> Vec<Action> {
    let Some(owner) = document.program().procedure_at(range.end()) else { return Vec::new() };
    if has_syntax_error(document, document.program()[owner].range) {
        return Vec::new();
    }
    let mut rewrites = Vec::from_iter(inverse_procedure::refactoring(document, owner, range.start()));
    let mut extraction = None;
    if let Some(selection) = Selection::of(document, range) {
        rewrites.extend(invert_selection::refactoring(document, &selection));
        rewrites.extend(add_uncompute::refactoring(document, &selection));
        extraction = extract_procedure::refactoring(document, &selection);
    }
    let rewrites = rewrites.into_iter().map(|fix| Action { fix, kind: ActionKind::Rewrite });
    rewrites.chain(extraction.map(|fix| Action { fix, kind: ActionKind::Extract })).collect()
}

fn has_syntax_error(document: &Document, range: TextRange) -> bool {
    let mut errors = document.analysis.parse.errors.iter();
    errors.any(|error| error.is_error() && range.contains_inclusive(error.range.start()))
}
