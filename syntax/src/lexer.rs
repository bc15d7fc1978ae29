//! Text to tokens, and the mistakes that a single token shows.

use crate::{Code, Diagnostic, Dialect, Edit, SyntaxKind, TextRange, TextSize, kind, limits};
use logos::Logos;
use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: SyntaxKind,
    pub range: TextRange,
    /// No other code precedes it on its line.
    pub starts_line: bool,
    /// The width of the white space that starts its line.
    pub indent: u16,
}

#[derive(Default)]
pub(crate) struct Lexed {
    /// Ends with `Eof`.
    pub code: Vec<Token>,
    pub trivia: Vec<(SyntaxKind, TextRange)>,
    pub errors: Vec<Diagnostic>,
}

pub(crate) fn lex(text: &str, dialect: Dialect) -> Lexed {
    let mut lexed = Lexed::default();
    let (mut starts_line, mut indent) = (true, 0);
    for (kind, span) in scan(text, dialect) {
        let (spelling, range) = (&text[span.clone()], range(span));
        if lexed.errors.len() <= limits::DIAGNOSTICS {
            lexed.errors.extend(mistake(kind, spelling, range));
        }
        if !kind.is_trivia() {
            lexed.code.push(Token { kind, range, starts_line, indent });
            starts_line = false;
            continue;
        }
        lexed.trivia.push((kind, range));
        if let Some(last_break) = spelling.rfind(['\n', '\r']) {
            let widths = spelling[last_break + 1..].chars().map(|space| if space == '\t' { 8 } else { 1 });
            (starts_line, indent) = (true, widths.fold(0, u16::saturating_add));
        }
    }
    let range = TextRange::empty(TextSize::of(text));
    lexed.code.push(Token { kind: SyntaxKind::Eof, range, starts_line: true, indent: 0 });
    lexed
}

pub(crate) fn scan(text: &str, dialect: Dialect) -> impl Iterator<Item = (SyntaxKind, Range<usize>)> {
    let mut lexer = SyntaxKind::lexer(text);
    std::iter::from_fn(move || {
        let kind = match lexer.next()?.unwrap_or(SyntaxKind::Unknown) {
            SyntaxKind::Semicolon if dialect == Dialect::Classic => {
                kind::line_comment(&mut lexer);
                SyntaxKind::Comment
            }
            keyword if keyword.is_keyword() && !dialect.reserves(keyword) => SyntaxKind::Ident,
            kind => kind,
        };
        Some((kind, lexer.span()))
    })
}

pub(crate) fn range(span: Range<usize>) -> TextRange {
    TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32))
}

fn mistake(kind: SyntaxKind, spelling: &str, range: TextRange) -> Option<Diagnostic> {
    match kind {
        SyntaxKind::Comment if spelling.strip_prefix("/*").is_some_and(|rest| !rest.ends_with("*/")) => {
            let opening = TextRange::at(range.start(), 2.into());
            Some(Diagnostic::new(Code::Unclosed, opening, "this comment has no closing `*/`"))
        }
        SyntaxKind::String if !spelling.starts_with('"') => {
            let straight = format!("\"{}\"", spelling.trim_matches(['“', '”', '„', '"']));
            let message = "curly quotes do not make a string; write `\"`";
            let error = Diagnostic::new(Code::PastedCharacter, range, message);
            Some(error.with_fix("Replace with straight quotes", [Edit::replace(range, straight)]))
        }
        SyntaxKind::String => {
            let closed = spelling[1..]
                .strip_suffix('"')
                .is_some_and(|inside| (inside.len() - inside.trim_end_matches('\\').len()) % 2 == 0);
            if closed {
                return None;
            }
            Some(Diagnostic::new(Code::Unclosed, range, "this string has no closing `\"`"))
        }
        _ if kind.text().is_empty() || kind.text() == spelling => None,
        _ => {
            let (pasted, proper) = (spelling.chars().find(|character| !character.is_ascii()), kind.text());
            let code_point =
                pasted.map(|pasted| format!(" (U+{:04X})", u32::from(pasted))).unwrap_or_default();
            let message = format!("`{spelling}`{code_point} is not Janus; write `{proper}`");
            Some(Diagnostic::new(Code::PastedCharacter, range, message).with_replacement(proper))
        }
    }
}
