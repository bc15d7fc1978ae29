//! Text to tokens. The submodules find the mistakes that show without a grammar.

pub(crate) mod foreign;
mod line_numbers;
mod names;
mod semicolon;
mod typeset;

use crate::SyntaxKind as K;
use crate::{Code, Diagnostic, Dialect, TextRange, TextSize, kind, limits};
use logos::Logos;
use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: K,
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
    pub trivia: Vec<(K, TextRange)>,
    pub found: Findings,
    /// A line starts with a number that cannot be code, so the whole text was searched for line numbers.
    pub may_be_numbered: bool,
}

/// Errors and warnings, each up to the limit, so that no number of warnings can crowd out an error.
#[derive(Default)]
pub(crate) struct Findings {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

impl Findings {
    pub(crate) fn add(&mut self, diagnostic: Diagnostic) {
        let list = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        if list.len() <= limits::DIAGNOSTICS {
            list.push(diagnostic);
        }
    }

    pub(crate) fn is_full(&self) -> bool {
        self.errors.len() > limits::DIAGNOSTICS
    }
}

pub(crate) fn lex(text: &str, dialect: Dialect) -> Lexed {
    let mut lexed = Lexed::default();
    let mut starts_line = true;
    let mut indent = 0;
    let mut first_stray_number = None;
    for (kind, span) in scan(text, dialect) {
        let spelling = &text[span.clone()];
        let token = Token { kind, range: range(span), starts_line, indent };
        if !lexed.found.is_full()
            && let Some(diagnostic) = mistake(text, spelling, token)
        {
            lexed.found.add(diagnostic);
        }
        if kind.is_trivia() {
            lexed.trivia.push((kind, token.range));
            if let Some(last_break) = spelling.rfind(['\n', '\r']) {
                starts_line = true;
                indent = width(&spelling[last_break + 1..]);
            }
            continue;
        }
        if starts_line && kind == K::Number && !line_numbers::may_follow(lexed.code.last()) {
            first_stray_number.get_or_insert(lexed.code.len());
        }
        if !typeset::join_operator(text, &mut lexed, token) {
            lexed.code.push(token);
        }
        starts_line = false;
    }
    let end = TextRange::empty(TextSize::of(text));
    lexed.code.push(Token { kind: K::Eof, range: end, starts_line: true, indent: 0 });
    if dialect == Dialect::Extended {
        names::release_keywords(&mut lexed.code);
    }
    if let Some(first) = first_stray_number {
        lexed.may_be_numbered = true;
        line_numbers::set_aside(text, &mut lexed, first);
    }
    lexed
}

pub(crate) fn scan(text: &str, dialect: Dialect) -> impl Iterator<Item = (K, Range<usize>)> {
    let mut lexer = K::lexer(text);
    std::iter::from_fn(move || {
        let kind = match lexer.next()?.unwrap_or(K::Unknown) {
            K::Semicolon if dialect == Dialect::Classic => {
                kind::line_comment(&mut lexer);
                K::Comment
            }
            K::Unknown => match typeset::full_width(lexer.slice()) {
                Some(symbol) => symbol,
                None => foreign::unknown(&mut lexer, dialect),
            },
            K::String => foreign::string(&mut lexer),
            keyword if keyword.is_keyword() && !dialect.reserves(keyword) => K::Ident,
            kind => kind,
        };
        Some((kind, lexer.span()))
    })
}

pub(crate) fn range(span: Range<usize>) -> TextRange {
    TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32))
}

fn width(indentation: &str) -> u16 {
    indentation.chars().map(|space| if space == '\t' { 8 } else { 1 }).fold(0, u16::saturating_add)
}

fn mistake(text: &str, spelling: &str, token: Token) -> Option<Diagnostic> {
    let Token { kind, range, .. } = token;
    match kind {
        K::Whitespace | K::Number | K::Character | K::DefineKw | K::Unknown => None,
        K::NotEq | K::Percent if matches!(spelling, "#" | "\\") => None,
        K::Ident => typeset::ligature(spelling, range),
        K::Stray => Some(foreign::explain(spelling, range)),
        K::Comment if spelling.starts_with(';') && !token.starts_line => {
            semicolon::hidden_statement(text, range)
        }
        K::Comment if spelling.strip_prefix("/*").is_some_and(|rest| !rest.ends_with("*/")) => {
            let opening = TextRange::at(range.start(), 2.into());
            Some(Diagnostic::new(Code::Unclosed, opening, "this comment has no closing `*/`"))
        }
        K::Comment => None,
        K::String if !spelling.starts_with('"') => Some(typeset::wrong_quotes(spelling, range)),
        K::String if is_closed(spelling) => None,
        K::String => Some(Diagnostic::new(Code::Unclosed, range, "this string has no closing `\"`")),
        _ if kind.text() == spelling => None,
        _ => Some(typeset::wrong_symbol(spelling, range, kind)),
    }
}

fn is_closed(string: &str) -> bool {
    let Some(inside) = string[1..].strip_suffix('"') else { return false };
    let backslashes = inside.len() - inside.trim_end_matches('\\').len();
    backslashes.is_multiple_of(2)
}
