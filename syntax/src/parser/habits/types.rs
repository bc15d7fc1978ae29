//! Declarations as other languages write them. Each still declares its variable, so that its uses are no errors.

use crate::SyntaxKind as K;
use crate::parser::Parser;
use crate::token_set::RECOVERY;
use crate::{Code, Diagnostic, Dialect, Edit};

/// Whether a declaration starts here with a word that is not Janus's.
pub(in crate::parser) fn at_foreign_type(p: &Parser) -> bool {
    let has_name = p.continues_with(1, K::Ident) || p.nth(1).is_type() && !p.token(1).starts_line;
    p.at(K::Ident)
        && has_name
        && p.dialect == Dialect::Extended
        && !p.is_type_name(p.spelling())
        && meaning(p.spelling()).is_some()
}

enum Meaning {
    Keyword(K),
    TypeName(&'static str),
    /// The type has no counterpart.
    None,
}

fn meaning(word: &str) -> Option<Meaning> {
    let is_near =
        |keyword: K| word.len() > 1 && word.len() < 8 && strsim::osa_distance(word, keyword.text()) == 1;
    match word {
        "const" | "final" => Some(Meaning::Keyword(K::ConstantKw)),
        "boolean" => Some(Meaning::TypeName("bool")),
        "str" => Some(Meaning::TypeName("string")),
        "long" | "short" | "integer" | "unsigned" | "var" | "let" | "auto" => {
            Some(Meaning::Keyword(K::IntKw))
        }
        "float" | "double" => Some(Meaning::None),
        "if" | "in" => None,
        _ => [K::IntKw, K::StackKw].into_iter().find(|&keyword| is_near(keyword)).map(Meaning::Keyword),
    }
}

/// Reports such a word, and reads it as the keyword that it is meant as.
pub(in crate::parser) fn promote(p: &mut Parser) {
    let (word, range) = (p.spelling(), p.token(0).range);
    let no_type = format!("Janus has no type `{word}`; variables hold integers, as in `int x`");
    let error = |message: String| Diagnostic::new(Code::Syntax, range, message);
    match meaning(word) {
        Some(Meaning::Keyword(K::IntKw)) if p.nth(1).is_type() => {
            p.report_first_on_line(error(no_type));
            p.skip_token();
        }
        Some(Meaning::Keyword(keyword)) => {
            let message = match keyword {
                K::ConstantKw => format!("Janus writes `constant` for `{word}`"),
                _ => format!("expected a type such as `int`, found `{word}`"),
            };
            p.report(error(message).with_replacement(keyword.text()));
            p.tokens[p.position].kind = keyword;
        }
        Some(Meaning::TypeName(name)) => {
            p.report(error(format!("Janus writes `{name}` for `{word}`")).with_replacement(name));
            p.tokens[p.position].kind = K::TypeName;
        }
        Some(Meaning::None) | None => {
            p.report_first_on_line(error(no_type));
            p.tokens[p.position].kind = K::IntKw;
        }
    }
}

/// Reads and reports `[1, 2]`, where the cells of an array should be in braces.
pub(in crate::parser) fn cells_in_brackets(p: &mut Parser) {
    let range = p.token(0).range;
    let mut edits = Vec::new();
    p.node(K::Error, |p| {
        let mut is_list = Vec::new();
        loop {
            let token = p.token(0);
            if token.kind == K::LBracket {
                is_list.push(!matches!(p.tokens[p.position - 1].kind, K::Ident | K::RBracket));
                if is_list.last() == Some(&true) {
                    edits.push(Edit::replace(token.range, "{"));
                }
            } else if token.kind == K::RBracket && is_list.pop() == Some(true) {
                edits.push(Edit::replace(token.range, "}"));
            }
            p.bump();
            if is_list.is_empty() || p.at(K::Eof) || RECOVERY.contains(p.current()) || p.at_update() {
                break;
            }
        }
    });
    let error = Diagnostic::new(Code::Syntax, range, "the cells of an array go in braces, as in `{1, 2}`");
    p.report_first_on_line(error.with_fix("Replace with braces", edits));
}
