//! What the words of a clause mean.

use super::{EXPLANATIONS, Section, names};
use crate::ide::Document;
use janus_analysis::Symbol;
use janus_syntax::{TextRange, TextSize};
use janus_verifier::{ClauseText, Highlight};

const FORALL: &str = "forall k in a..b: e is true if e is true for each k from a up to b, which is left out.";

const KEYWORDS: &[(&str, &str)] = &[
    (
        "requires",
        "Must be true where a call starts and where an uncall ends. The procedure is verified on all inputs that meet it.",
    ),
    ("ensures", "Must be true when the procedure ends, on every input that meets requires."),
    (
        "invariant",
        "Must be true each time that the loop gets to its start. It is a hint for the proof, and is itself checked.",
    ),
    ("old", "The value that this had when the procedure started."),
    ("zero", "True of 0, of an array whose cells are all 0, and of an empty stack."),
    ("forall", FORALL),
    ("in", FORALL),
];

pub(super) fn hover(
    document: &Document,
    clause: &ClauseText,
    offset: TextSize,
) -> Option<(TextRange, Vec<Section>)> {
    if let Some(name) = document.occurrence_at(offset)
        && let Symbol::Variable(id) = name.symbol
    {
        return Some((name.range, names::variable(document, id)));
    }
    let &(highlight, range) = clause.tokens.iter().find(|(_, range)| range.contains(offset))?;
    let explanation = match highlight {
        Highlight::Keyword => KEYWORDS.iter().find(|(word, _)| **word == document.text()[range])?.1,
        Highlight::Counter(_) => "The counter of a forall.",
        Highlight::Dots => FORALL,
        Highlight::Code(kind) => EXPLANATIONS.iter().find(|(keyword, _)| *keyword == kind)?.1,
    };
    Some((range, vec![Section::Text(explanation.to_owned())]))
}
