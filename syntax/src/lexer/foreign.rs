//! Comments, strings and words of other languages. Each comment becomes one token, which the parser never sees.

use crate::SyntaxKind as K;
use crate::token_set::{COMPARISONS, OPERAND_STARTS};
use crate::{Code, Diagnostic, Dialect, Edit, TextRange, TextSize, kind};
use logos::{Lexer, Logos};

/// How many bytes on each side of a character are read to tell what it is.
const CONTEXT_BYTES: usize = 200;
const TRIPLE_QUOTE: &str = "\"\"\"";
const DIRECTIVES: [&str; 9] =
    ["include", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "pragma"];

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
    let before = &lexer.source()[..lexer.span().start];
    match lexer.slice() {
        "#" if is_line_start(before) && defined_text(line).is_some_and(|text| macro_name(text).is_none()) => {
            lexer.bump("define".len());
            K::DefineKw
        }
        "#" if before.ends_with(['[', '(']) => K::Unknown,
        "#" if is_not_equal(before, line, dialect) => {
            if dialect == Dialect::Classic {
                K::NotEq
            } else {
                K::Unknown
            }
        }
        "#" => {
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
        "\\" if dialect == Dialect::Classic && !line.trim().is_empty() => K::Percent,
        "\\" if line.trim().is_empty() => K::Stray,
        "'" if let Some(length) = character_length(line) => {
            lexer.bump(length);
            K::Character
        }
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

fn is_line_start(before: &str) -> bool {
    let before = before.trim_end_matches([' ', '\t', '\u{feff}']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

/// What follows `define` in the text after a `#`.
fn defined_text(line: &str) -> Option<&str> {
    let rest = line.strip_prefix("define")?;
    if rest.is_empty() || rest.starts_with([' ', '\t']) { Some(rest) } else { None }
}

/// The `MAX` of ` MAX(a, b)`. Only a parenthesis that touches the name opens arguments.
fn macro_name(defined: &str) -> Option<&str> {
    let (name, _) = defined.trim_start().split_once('(')?;
    let is_name = !name.is_empty() && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    if is_name { Some(name) } else { None }
}

/// The length of the `A'` or `\n'` that this text starts with.
fn character_length(text: &str) -> Option<usize> {
    let inside = match text.as_bytes() {
        [b'\\', b'x', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => 4,
        [b'\\', escaped, ..] if b"0abfnrtv\\'\"".contains(escaped) => 2,
        [b'\\' | b'\'', ..] => return None,
        _ => text.chars().next()?.len_utf8(),
    };
    if text[inside..].starts_with('\'') { Some(inside + 1) } else { None }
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

/// Whether a `#` between these texts is the "not equal" of 1982: in the classic dialect it is unless prose
/// follows, and elsewhere it is meant so if a condition still lacks its comparison.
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
    if dialect == Dialect::Classic {
        return !is_prose(&after);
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
    let is_lone_word = after == [K::Ident];
    awaits_comparison && !is_prose(&after) && !is_lone_word
}

/// Two words in a row, of which the second starts no statement.
fn is_prose(code: &[K]) -> bool {
    let [K::Ident | K::Number, K::Ident, rest @ ..] = code else { return false };
    !rest
        .first()
        .is_some_and(|&next| next.is_update() || matches!(next, K::Swap | K::Colon | K::NotEq | K::LBracket))
}

/// The words that only the extended dialect reserves count as names.
fn code_of(text: &str) -> Vec<K> {
    let mut code = Vec::new();
    for kind in K::lexer(text).map(|kind| kind.unwrap_or(K::Unknown)) {
        if kind.is_keyword() && !Dialect::Classic.reserves(kind) && kind != K::AssertKw {
            code.push(K::Ident);
        } else if !kind.is_trivia() {
            code.push(kind);
        }
    }
    code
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
    let range = TextRange::at(start, hashes.len() + TextSize::of(word));
    if let Some(defined) = defined_text(text) {
        return match macro_name(defined) {
            Some(_) => {
                let message = "a macro with arguments is not supported; `#define` names a constant or a type";
                Diagnostic::new(Code::Unsupported, range, message)
            }
            None => Diagnostic::new(Code::Syntax, range, "`#define` needs a line of its own"),
        };
    }
    if DIRECTIVES.contains(&word) {
        let advice = if word == "include" { "; a program is one file" } else { "" };
        return Diagnostic::new(Code::Unsupported, range, format!("`#{word}` is not supported{advice}"));
    }
    Diagnostic::new(Code::Syntax, hashes, "a comment starts with `//`, not with `#`").with_replacement("//")
}
