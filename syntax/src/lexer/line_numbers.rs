//! The line numbers that come along when a listing is copied. They are one error, and the rest is read without them.

use super::{Lexed, Token, width};
use crate::SyntaxKind as K;
use crate::token_set::CLOSING_BRACKETS;
use crate::{Code, Diagnostic, Edit, TextRange, TextSize};
use std::ops::Range;

/// Whether a number could be code after this token.
pub(super) fn may_follow(previous: Option<&Token>) -> bool {
    let Some(&Token { kind, .. }) = previous else { return false };
    let ends_phrase =
        matches!(kind, K::Ident | K::Number | K::ThenKw | K::ElseKw | K::DoKw | K::LoopKw | K::SkipKw);
    !ends_phrase && !CLOSING_BRACKETS.contains(kind)
}

/// Makes trivia of the line numbers from the token `first` on, if most lines there have one.
pub(super) fn set_aside(text: &str, lexed: &mut Lexed, first: usize) {
    let code = &mut lexed.code;
    let numbers: Vec<Range<usize>> =
        (first..code.len()).filter_map(|index| number_at(text, code, index)).collect();
    let [first, .., last] = &numbers[..] else { return };
    let lines = code[first.start..last.end].iter().filter(|token| token.starts_line).count();
    if numbers.len() * 2 <= lines || numbers.iter().all(|number| code[number.end].starts_line) {
        return;
    }
    let message = "these lines start with their numbers, as in a printed listing; remove the numbers";
    let error = Diagnostic::new(Code::PastedCharacter, code[first.start].range, message);
    let mut edits = Vec::new();
    for number in numbers {
        let range = code[number.start].range.cover(code[number.end - 1].range);
        let before = text[..usize::from(range.start())].trim_end_matches([' ', '\t']);
        let start = if before.is_empty() || before.ends_with(['\n', '\r']) {
            TextSize::of(before)
        } else {
            range.start()
        };
        let after = &text[usize::from(range.end())..];
        let separator = if after.starts_with([' ', '\t']) { 1 } else { 0 };
        edits.push(Edit::replace(TextRange::new(start, range.end() + TextSize::new(separator)), ""));

        let indent = width(&after[..after.len() - after.trim_start_matches([' ', '\t']).len()]);
        for token in code[number.end..].iter_mut().take_while(|token| !token.starts_line) {
            token.indent = indent;
        }
        code[number.end].starts_line = true;
        for token in &mut code[number] {
            token.kind = K::Stray;
            lexed.trivia.push((K::Stray, token.range));
        }
    }
    code.retain(|token| token.kind != K::Stray);
    lexed.trivia.sort_by_key(|(_, range)| range.start());
    lexed.found.add(error.with_fix("Remove the line numbers", edits));
}

/// The tokens of a line number such as `7`, `7.` or `7:`.
fn number_at(text: &str, code: &[Token], index: usize) -> Option<Range<usize>> {
    if code[index].kind != K::Number || !code[index].starts_line {
        return None;
    }
    let mut end = index + 1;
    if !code[end].starts_line && matches!(&text[code[end].range], "." | ":" | ")" | "|") {
        end += 1;
    }
    if !code[end].starts_line && code[end].kind == K::Comma { None } else { Some(index..end) }
}
