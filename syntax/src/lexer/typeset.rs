//! What a PDF, a word processor or an input method makes of code. It is read as what it stands for.

use super::{Lexed, Token};
use crate::SyntaxKind as K;
use crate::{Code, Diagnostic, Edit, TextRange};
use logos::Logos;

const LIGATURES: [(char, &str); 7] =
    [('ﬀ', "ff"), ('ﬁ', "fi"), ('ﬂ', "fl"), ('ﬃ', "ffi"), ('ﬄ', "ffl"), ('ﬅ', "st"), ('ﬆ', "st")];

pub(super) fn wrong_symbol(spelling: &str, range: TextRange, symbol: K) -> Diagnostic {
    let code_point = match spelling.chars().find(|character| !character.is_ascii()) {
        Some(pasted) => format!(" (U+{:04X})", u32::from(pasted)),
        None => String::new(),
    };
    let message = format!("`{spelling}`{code_point} is not Janus; write `{}`", symbol.text());
    Diagnostic::new(Code::PastedCharacter, range, message).with_replacement(symbol.text())
}

pub(super) fn wrong_quotes(string: &str, range: TextRange) -> Diagnostic {
    if string.starts_with(['\'', '‘', '’']) {
        let inside = string.trim_matches(['\'', '‘', '’']).replace("\\\"", "\"").replace('"', "\\\"");
        return Diagnostic::new(Code::Syntax, range, "single quotes do not make a string; write `\"`")
            .with_fix("Replace with double quotes", [Edit::replace(range, format!("\"{inside}\""))]);
    }
    let straight = format!("\"{}\"", string.trim_matches(['“', '”', '„', '"']));
    Diagnostic::new(Code::PastedCharacter, range, "curly quotes do not make a string; write `\"`")
        .with_fix("Replace with straight quotes", [Edit::replace(range, straight)])
}

/// A ligature is a letter, so the name is valid. But it is not the name that it looks like.
pub(super) fn ligature(name: &str, range: TextRange) -> Option<Diagnostic> {
    if name.is_ascii() {
        return None;
    }
    let (first, _) = LIGATURES.into_iter().find(|&(ligature, _)| name.contains(ligature))?;
    let mut plain = name.to_owned();
    for (ligature, letters) in LIGATURES {
        plain = plain.replace(ligature, letters);
    }
    let message = format!(
        "`{name}` has the ligature `{first}` (U+{:04X}), so it is not the name `{plain}`",
        u32::from(first)
    );
    Some(Diagnostic::new(Code::Misleading, range, message).with_replacement(&plain))
}

/// The symbol of which `spelling` is the full-width form, as typed with a Japanese or Chinese input method.
pub(super) fn full_width(spelling: &str) -> Option<K> {
    const DISTANCE_TO_ASCII: u32 = 0xfee0;
    let wide = spelling.chars().next().filter(|character| ('！'..='～').contains(character))?;
    let narrow = char::from_u32(u32::from(wide) - DISTANCE_TO_ASCII)?.to_string();
    let kind = K::lexer(&narrow).next()?.ok()?;
    if kind.text().is_empty() { None } else { Some(kind) }
}

/// Adds `token` to the one before it if they are the parts of one operator, as in `+ =` and `< = >`, or spell
/// it as another language does. No valid program has such a pair.
pub(super) fn join_operator(text: &str, lexed: &mut Lexed, token: Token) -> bool {
    let Some(previous) = lexed.code.last_mut() else { return false };
    let Some(joined) = joined(previous.kind, token.kind) else { return false };
    let range = previous.range.cover(token.range);
    let gap = &text[TextRange::new(previous.range.end(), token.range.start())];
    if token.starts_line || !gap.trim().is_empty() || usize::from(range.len()) > 20 {
        return false;
    }
    previous.kind = joined;
    previous.range = range;
    if !gap.is_empty() {
        lexed.trivia.pop();
    }
    let errors = &mut lexed.found.errors;
    while errors.last().is_some_and(|error| range.contains_range(error.range)) {
        errors.pop();
    }
    lexed.found.add(wrong_symbol(&text[range], range, joined));
    true
}

fn joined(first: K, second: K) -> Option<K> {
    Some(match (first, second) {
        (K::Plus, K::Eq) => K::PlusEq,
        (K::Minus, K::Eq) => K::MinusEq,
        (K::Caret, K::Eq) => K::CaretEq,
        (K::Star, K::Eq) => K::StarEq,
        (K::Slash, K::Eq) => K::SlashEq,
        (K::LessEq, K::Greater) => K::Swap,
        (K::Less, K::Eq) | (K::Eq, K::Less) => K::LessEq,
        (K::Greater, K::Eq) | (K::Eq, K::Greater) => K::GreaterEq,
        (K::Bang | K::Tilde | K::NotEq, K::Eq) => K::NotEq,
        (K::Eq | K::EqEq, K::Eq) => K::EqEq,
        (K::Amp, K::Amp) => K::AmpAmp,
        (K::Pipe, K::Pipe) => K::PipePipe,
        _ => return None,
    })
}
