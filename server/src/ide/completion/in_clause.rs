//! Completion within a clause of a contract.

use super::{Completer, is_finished_keyword, snippets};
use crate::ide::Document;
use crate::ide::completion::Completion;
use janus_syntax::clauses::MARK;
use janus_syntax::{SyntaxKind, TextRange, TextSize};
use janus_verifier::{ClauseKind, ClauseText, Highlight};

pub(super) fn complete(
    document: &Document,
    clause: &ClauseText,
    offset: TextSize,
) -> (TextRange, Vec<Completion>) {
    let typed = &document.text()[TextRange::new(clause.comment.start(), offset)];
    let before_word = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '\'');
    let word = TextRange::new(clause.comment.start() + TextSize::of(before_word), offset);
    let rest = &document.text()[TextRange::new(offset, clause.comment.end())];
    let precedes_code = rest.trim_start().starts_with(|c: char| c.is_alphanumeric() || c == '(');
    let mut completer = Completer { document, word, anchor: offset, precedes_code, items: Vec::new() };
    if before_word.trim_end() == MARK {
        for &kind in kinds_that_fit(document, clause) {
            completer.keyword(kind.keyword(), None);
        }
    } else if expects_operand(document, clause, word) {
        operands(&mut completer, clause);
    }
    if is_finished_keyword(&document.text()[word], &completer.items) {
        return (word, Vec::new());
    }
    (word, completer.items)
}

/// A clause is often typed before the code that it is about, so what follows it decides only if that fits.
fn kinds_that_fit(document: &Document, clause: &ClauseText) -> &'static [ClauseKind] {
    let mut following =
        document.analysis.parse.tokens(TextRange::new(clause.comment.end(), document.whole().end()));
    match following.find(|(kind, _)| !kind.is_trivia()) {
        Some((SyntaxKind::FromKw | SyntaxKind::IterateKw, _)) => &[ClauseKind::Invariant],
        Some((SyntaxKind::ProcedureKw, _)) if document.indentation(clause.comment.start()).is_empty() => {
            &[ClauseKind::Requires, ClauseKind::Ensures]
        }
        _ => &ClauseKind::ALL,
    }
}

/// Not in a number, in a remark after the condition, after a `.`, or in the head of a `forall`.
fn expects_operand(document: &Document, clause: &ClauseText, word: TextRange) -> bool {
    let text = document.text();
    let before = &clause.tokens[..clause.tokens.partition_point(|(_, range)| range.end() <= word.start())];
    let Some(&(previous, range)) = before.last() else { return false };
    let follows_directly = text[TextRange::new(range.end(), word.start())].trim().is_empty();
    follows_directly
        && !text[word].starts_with(|c: char| c.is_ascii_digit())
        && !matches!(&text[range], "forall" | ".")
        && !matches!(previous, Highlight::Counter(_))
}

fn operands(completer: &mut Completer, clause: &ClauseText) {
    let (document, word) = (completer.document, completer.word);
    let program = document.program();
    for &id in &clause.visible {
        completer.name(program[id].name.to_string(), Some(program.signature(id)));
    }
    for &(highlight, range) in &clause.tokens {
        if highlight == Highlight::Counter(range) && range.end() < word.start() {
            completer.name(document.text()[range].to_owned(), Some("counter of a forall".to_owned()));
        }
    }
    completer.keyword("zero", Some("zero($1)"));
    if clause.kind != Some(ClauseKind::Requires) {
        completer.keyword("old", Some("old($1)"));
    }
    completer.keyword("forall", Some("forall ${1:k} in ${2:0}..${3:n}: $0"));
    completer.reserved_keywords(snippets::OPERANDS);
}
