//! `True`, `FALSE`, `None` and their like, in a program that never defines them.

use crate::SyntaxKind as K;
use crate::parser::{Parser, Reach};
use crate::token_set::ASSIGNMENTS;
use crate::{Code, Diagnostic, Dialect};

/// What the dialect writes for `word`.
fn proper(word: &str, dialect: Dialect) -> Option<&'static str> {
    let has_keywords = dialect == Dialect::Extended;
    match word {
        "true" | "True" | "TRUE" => Some(if has_keywords { "true" } else { "1" }),
        "false" | "False" | "FALSE" => Some(if has_keywords { "false" } else { "0" }),
        "None" | "null" | "NULL" if has_keywords => Some("nil"),
        _ => None,
    }
}

/// Looks through a file that has been parsed.
pub(in crate::parser) fn check(p: &mut Parser) {
    let mut uses = Vec::new();
    let mut defined = Vec::new();
    let mut is_among_globals = p.dialect == Dialect::Classic;
    for (index, token) in p.tokens.iter().enumerate() {
        is_among_globals &= token.kind != K::ProcedureKw;
        if token.kind != K::Ident {
            continue;
        }
        let word = &p.text[token.range];
        let Some(proper) = proper(word, p.dialect) else { continue };
        let previous = p.tokens[index.saturating_sub(1)].kind;
        let next = p.tokens[index + 1].kind;
        let is_defined = is_among_globals
            || previous.is_type()
            || matches!(
                previous,
                K::ProcedureKw | K::CallKw | K::UncallKw | K::ErrorKw | K::Swap | K::DefineKw | K::Dot
            )
            || next == K::LBracket
            || ASSIGNMENTS.contains(next);
        if !is_defined {
            uses.push((word, token.range, proper));
        } else if !defined.contains(&word) {
            defined.push(word);
        }
        p.reach = Reach::File;
    }
    for (word, range, proper) in uses {
        if defined.contains(&word) {
            continue;
        }
        // Core needs no declarations, so there the program is valid.
        let diagnostic = if p.dialect == Dialect::Core {
            let message =
                format!("`{word}` is a variable here, which is zero; for the truth value, write `{proper}`");
            Diagnostic::new(Code::Misleading, range, message)
        } else {
            Diagnostic::new(
                Code::Syntax,
                range,
                format!("the {} dialect writes `{proper}` for `{word}`", p.dialect),
            )
        };
        p.found.add(diagnostic.with_replacement(proper));
    }
}
