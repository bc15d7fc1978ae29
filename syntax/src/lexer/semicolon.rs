//! In the classic dialect `;` starts a comment, so `x += 1; y += x` is one statement.

use super::scan;
use crate::SyntaxKind as K;
use crate::token_set::ASSIGNMENTS;
use crate::{Code, Diagnostic, Dialect, Edit, TextRange, TextSize, lines};

/// Only so many tokens of a comment are looked at.
const SAMPLE_TOKENS: usize = 60;

/// Warns if this comment, which follows code on its line, reads as more code.
pub(super) fn hidden_statement(text: &str, comment: TextRange) -> Option<Diagnostic> {
    let inside = &text[comment][1..];
    let tokens = scan(inside, Dialect::Classic).take(SAMPLE_TOKENS);
    let kinds: Vec<K> = tokens.map(|(kind, _)| kind).filter(|kind| !kind.is_trivia()).collect();
    let touches_code = !text[..usize::from(comment.start())].ends_with(char::is_whitespace);
    // `; write result` may well be prose, unless the `;` is set as in C.
    if !(is_update_or_call(&kinds) || touches_code && is_other_code(&kinds)) || is_prose(&kinds) {
        return None;
    }
    let semicolon = TextRange::at(comment.start(), TextSize::of(';'));
    let code_end = TextSize::of(text[..usize::from(comment.start())].trim_end());
    let gap = TextRange::new(code_end, comment.end() - TextSize::of(inside.trim_start()));
    let line_break = Edit::replace(gap, lines::new_line_like(text, comment.start()));
    let marker = if touches_code { " //" } else { "//" };
    let message = "`;` starts a comment in the classic dialect, so the statement after it does not run";
    Some(
        Diagnostic::new(Code::Misleading, comment, message)
            .with_fix("Put it on a line of its own, so that it runs", [line_break])
            .with_fix("Keep it as a comment, with `//`", [Edit::replace(semicolon, marker)]),
    )
}

fn is_update_or_call(kinds: &[K]) -> bool {
    match kinds {
        [K::CallKw | K::UncallKw, K::Ident, ..] => true,
        [K::Ident, K::LBracket, ..] => kinds.iter().any(|&kind| ASSIGNMENTS.contains(kind)),
        [K::Ident, K::Colon, K::Ident] => true,
        [K::Ident, operator, _, ..] => ASSIGNMENTS.contains(*operator),
        _ => false,
    }
}

fn is_other_code(kinds: &[K]) -> bool {
    match kinds {
        [K::IfKw | K::FromKw, ..] => kinds.iter().any(|kind| matches!(kind, K::ThenKw | K::DoKw | K::LoopKw)),
        [K::FiKw | K::UntilKw | K::ReadKw | K::WriteKw | K::ErrorKw, _, ..] => true,
        [K::ElseKw | K::LoopKw, rest @ ..] => rest.is_empty() || is_update_or_call(rest),
        _ => false,
    }
}

/// In code, a name comes straight after an operand only to start the next update.
fn is_prose(kinds: &[K]) -> bool {
    (1..kinds.len()).any(|index| {
        matches!(kinds[index - 1..], [K::Ident | K::Number, K::Ident, ..])
            && !is_update_or_call(&kinds[index..])
    })
}
