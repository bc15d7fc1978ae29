//! Comments, strings and words of other languages. Each comment becomes one token, which the parser never sees.

use crate::SyntaxKind as K;
use crate::token_set::{COMPARISONS, OPERAND_STARTS};
use crate::{Code, Diagnostic, Dialect, Edit, TextRange, TextSize, kind};
use logos::{Lexer, Logos};

/// How many bytes on each side of a character are read to tell what it is.
const CONTEXT_BYTES: usize = 200;
const TRIPLE_QUOTE: &str = "\"\"\"";
const DIRECTIVES: [&str; 9] =
    ["include", "define", "undef", "if", "ifdef", "ifndef", "else", "endif", "pragma"];

/// Whether another language starts the definition of a function with this word.
pub(crate) fn starts_function(word: &str) -> bool {
    matches!(word, "def" | "function" | "func" | "fun" | "fn" | "proc" | "sub" | "void" | "int" | "bool")
}

/// Whether C or Java puts this word before that one.
pub(crate) fn is_modifier(word: &str) -> bool {
    matches!(word, "static" | "public" | "private")
}

/// Reads on from a character that starts no token of Janus.
pub(super) fn unknown(lexer: &mut Lexer<K>, dialect: Dialect) -> K {
    let rest = lexer.remainder();
    let rest = &rest[..rest.floor_char_boundary(CONTEXT_BYTES)];
    let line = &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
    match lexer.slice() {
        "#" if lexer.source()[..lexer.span().start].ends_with(['[', '(']) => K::Unknown,
        "#" if !is_not_equal(&lexer.source()[..lexer.span().start], line, dialect) => {
            kind::line_comment(lexer);
            K::Stray
        }
        "`" if line.starts_with("``") => {
            kind::line_comment(lexer);
            K::Stray
        }
        "\x1b" if line.starts_with('[') => {
            let parameters = line[1..]
                .trim_start_matches(|character: char| character.is_ascii_digit() || character == ';');
            let command = usize::from(parameters.starts_with(['m', 'K']));
            lexer.bump(line.len() - parameters.len() + command);
            K::Stray
        }
        "\\" if line.trim().is_empty() => K::Stray,
        "\u{ad}" | "\u{200c}" | "\u{200d}" | "\u{200e}" | "\u{200f}" | "␣" => K::Stray,
        "'" | "‘" | "’" => {
            match line.char_indices().find(|(_, character)| matches!(character, '\'' | '’')) {
                Some((offset, quote)) if !line.starts_with(' ') || lexer.slice() != "’" => {
                    lexer.bump(offset + quote.len_utf8());
                    K::String
                }
                _ => K::Unknown,
            }
        }
        _ => K::Unknown,
    }
}

/// Reads on from a string, if that is only the start of Python's `"""`.
pub(super) fn string(lexer: &mut Lexer<K>) -> K {
    let Some(rest) = lexer.remainder().strip_prefix('"') else { return K::String };
    if lexer.slice() != "\"\"" {
        return K::String;
    }
    let length = rest.find(TRIPLE_QUOTE).map_or(rest.len(), |end| end + TRIPLE_QUOTE.len());
    lexer.bump(1 + length);
    K::Stray
}

/// Whether a `#` between these texts is the "not equal" of 1982: it is if a condition still lacks its comparison.
fn is_not_equal(before: &str, after: &str, dialect: Dialect) -> bool {
    let before = &before[before.ceil_char_boundary(before.len().saturating_sub(CONTEXT_BYTES))..];
    let before = code_of(before.rsplit(['\n', '\r']).next().unwrap_or_default());
    let after = code_of(after);
    let follows_operand = matches!(before.last(), Some(K::Ident | K::Number | K::RParen | K::RBracket));
    if !follows_operand || !after.first().is_some_and(|&kind| OPERAND_STARTS.contains(kind)) {
        return false;
    }
    let count = |wanted: K| before.iter().filter(|&&kind| kind == wanted).count();
    if count(K::LParen) > count(K::RParen) && after.contains(&K::RParen) {
        return true;
    }
    let mut awaits_comparison = false;
    for &kind in &before {
        if matches!(kind, K::IfKw | K::FiKw | K::FromKw | K::UntilKw | K::AssertKw | K::AmpAmp | K::PipePipe)
        {
            awaits_comparison = true;
        } else if COMPARISONS.contains(kind) || kind.is_update() || Dialect::Core.reserves(kind) {
            awaits_comparison = false;
        }
    }
    let is_prose = matches!(after[..], [K::Ident | K::Number, K::Ident, ..]);
    let is_lone_word = after == [K::Ident];
    awaits_comparison && !is_prose && (dialect == Dialect::Classic || !is_lone_word)
}

fn code_of(text: &str) -> Vec<K> {
    K::lexer(text).map(|kind| kind.unwrap_or(K::Unknown)).filter(|kind| !kind.is_trivia()).collect()
}

/// The error for a token of the kind `Stray`.
pub(super) fn explain(spelling: &str, range: TextRange) -> Diagnostic {
    if spelling.starts_with('#') {
        return hash_line(spelling, range.start());
    }
    if let Some(rest) = spelling.strip_prefix(TRIPLE_QUOTE) {
        let opening = TextRange::at(range.start(), TextSize::of(TRIPLE_QUOTE));
        let message = "`\"\"\"` starts no comment in Janus; write `/* … */`";
        let Some(inside) = rest.strip_suffix(TRIPLE_QUOTE) else {
            return Diagnostic::new(Code::Unclosed, opening, message);
        };
        let comment = format!("/* {} */", inside.trim_matches(' ').replace("*/", "* /"));
        return Diagnostic::new(Code::Syntax, opening, message)
            .with_fix("Make it a comment", [Edit::replace(range, comment)]);
    }
    if spelling.starts_with(['`', '\x1b']) {
        let what = if spelling.starts_with('`') {
            "the fence of a Markdown block"
        } else {
            "a terminal's colour code"
        };
        return Diagnostic::new(Code::PastedCharacter, range, format!("this is {what}, not Janus"))
            .with_fix("Remove it", [Edit::replace(range, "")]);
    }
    if spelling == "\\" {
        return Diagnostic::new(Code::Syntax, range, "a statement goes on over a line break without `\\`")
            .with_fix("Remove `\\`", [Edit::replace(range, "")]);
    }
    let code_point = spelling.chars().next().map_or(0, u32::from);
    let message = format!("the character U+{code_point:04X} is a mark of typesetting, not Janus");
    Diagnostic::new(Code::PastedCharacter, range, message)
        .with_fix("Remove the character", [Edit::replace(range, if spelling == "␣" { " " } else { "" })])
}

fn hash_line(line: &str, start: TextSize) -> Diagnostic {
    let text = line.trim_start_matches('#');
    let word = text.split(|character: char| !character.is_alphabetic()).next().unwrap_or_default();
    let hashes = TextRange::at(start, TextSize::of(line) - TextSize::of(text));
    if DIRECTIVES.contains(&word) {
        let range = TextRange::at(start, hashes.len() + TextSize::of(word));
        return Diagnostic::new(Code::Unsupported, range, format!("`#{word}` is not supported"));
    }
    Diagnostic::new(Code::Syntax, hashes, "a comment starts with `//`, not with `#`").with_replacement("//")
}
