//! Editor features: plain functions from a document and an offset to plain data.

pub(crate) mod actions;
pub(crate) mod calls;
mod clauses;
pub(crate) mod colouring;
mod comments;
pub(crate) mod completion;
#[cfg(test)]
mod definition_tests;
mod document;
#[cfg(test)]
mod fixture;
pub(crate) mod folding;
pub(crate) mod formatting;
pub(crate) mod graph;
pub(crate) mod hints;
pub(crate) mod hover;
pub(crate) mod inline_values;
pub(crate) mod inputs;
pub(crate) mod inverse;
#[cfg(test)]
mod keystrokes;
pub(crate) mod lenses;
pub(crate) mod navigation;
pub(crate) mod outline;
mod quick_fixes;
mod refactorings;
pub(crate) mod rename;
pub(crate) mod signature;
pub(crate) mod trial;
pub(crate) mod verdicts;

pub(crate) use document::Document;

/// `edits` must be in order of position, and disjoint.
fn apply(text: &str, edits: &[janus_syntax::Edit]) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for edit in edits {
        result += &text[copied..edit.range.start().into()];
        result += &edit.text;
        copied = edit.range.end().into();
    }
    result + &text[copied..]
}
