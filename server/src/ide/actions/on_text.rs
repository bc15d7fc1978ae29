//! Code actions and renaming as functions of a text, for tests that need no protocol.

use super::{ActionKind, actions};
use crate::ide::{Document, apply, rename};
use janus_syntax::{Diagnostic, TextRange, TextSize};

/// A code action, with the text that it gives.
#[derive(Debug)]
pub struct AppliedAction {
    pub title: String,
    /// What a quick fix mends. A refactoring has none.
    pub diagnostic: Option<Diagnostic>,
    pub result: String,
}

/// The quick fixes and refactorings that an editor is offered for `range`.
pub fn code_actions(text: &str, range: TextRange) -> Vec<AppliedAction> {
    let mut applied = Vec::new();
    for action in actions(&Document::new(text), range) {
        let diagnostic = match action.kind {
            ActionKind::QuickFix(diagnostic) => Some(diagnostic),
            ActionKind::Rewrite | ActionKind::Extract => None,
        };
        let result = apply(text, &action.fix.edits);
        applied.push(AppliedAction { title: action.fix.title, diagnostic, result });
    }
    applied
}

/// The text after the name at `offset` is renamed, or the reason for refusing.
pub fn renamed(text: &str, offset: TextSize, new_name: &str) -> Result<String, String> {
    let edits = rename::rename(&Document::new(text), offset, new_name)?;
    Ok(apply(text, &edits))
}
