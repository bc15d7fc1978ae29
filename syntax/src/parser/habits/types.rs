//! Declarations as other languages write them. Each still declares its variable, so that its uses are no errors.

use crate::SyntaxKind as K;
use crate::parser::{Parser, declarations, edits};
use crate::token_set::{DECLARATION_STARTS, RECOVERY};
use crate::{Code, Diagnostic, Dialect, Edit, lines};

/// Whether a declaration starts here with a word that is not Janus's.
pub(in crate::parser) fn at_foreign_type(p: &Parser) -> bool {
    let has_name = p.continues_with(1, K::Ident) || p.nth(1).is_type() && !p.token(1).starts_line;
    p.at(K::Ident) && has_name && p.dialect == Dialect::Extended && meaning(p.spelling()).is_some()
}

enum Meaning {
    Keyword(K),
    /// The type has no counterpart.
    None,
}

fn meaning(word: &str) -> Option<Meaning> {
    let is_near =
        |keyword: K| word.len() > 1 && word.len() < 8 && strsim::osa_distance(word, keyword.text()) == 1;
    match word {
        "const" | "final" => Some(Meaning::Keyword(K::ConstantKw)),
        "bool" | "boolean" | "long" | "short" | "integer" | "unsigned" | "var" | "let" | "auto" => {
            Some(Meaning::Keyword(K::IntKw))
        }
        "float" | "double" | "char" | "string" => Some(Meaning::None),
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
        Some(Meaning::None) | None => {
            p.report_first_on_line(error(no_type));
            p.tokens[p.position].kind = K::IntKw;
        }
    }
}

/// Reads and reports what other languages put between a type and a name: `int *x`, `int &x`, `int[3] a`.
pub(in crate::parser) fn before_name(p: &mut Parser) {
    super::punctuation::pointer_sign(p);
    if !p.continues_with(0, K::LBracket) {
        return;
    }
    let start = p.position;
    let is_past = |p: &Parser| p.tokens[p.position - 1].kind == K::RBracket && !p.at(K::LBracket);
    p.skip_while(|p| !is_past(p) && !p.token(0).starts_line);
    let sizes = p.range_of(start..p.position);
    let mut error = Diagnostic::new(Code::Syntax, sizes, "the brackets go after the name, as in `int a[3]`");
    if p.continues_with(0, K::Ident) {
        let edits = [Edit::replace(sizes, ""), Edit::insert(p.token(0).range.end(), &p.text[sizes])];
        error = error.with_fix("Move the brackets", edits);
    }
    p.report_first_on_line(error);
}

/// Reads and reports the `, b, c` of `int a, b, c`, whose type is the token `first`.
pub(in crate::parser) fn further_names(p: &mut Parser, first: usize) {
    if !at_further_name(p) {
        return;
    }
    let comma = p.token(0).range;
    let name = (first..p.position).find(|&index| p.tokens[index].kind == K::Ident).unwrap_or(first);
    let prefix = p.text_of(first..name);
    let new_line =
        if p.found.is_full() { String::new() } else { lines::new_line_like(p.text, comma.start()) };
    let mut edits = Vec::new();
    while at_further_name(p) {
        let start = if p.nth(1) == K::Ident { format!("{new_line}{prefix} ") } else { new_line.clone() };
        let comma = p.token(0).range;
        let gap = comma.cover_offset(p.token(1).range.start());
        let has_comment = p.text[gap].trim() != ",";
        edits.push(if has_comment { Edit::replace(comma, start) } else { Edit::replace(gap, start) });
        p.skip_token();
        // The missing type is the mistake that is reported below.
        let line_had_error = std::mem::replace(&mut p.line_has_error, true);
        p.statements += 1;
        p.node(K::DeclStmt, declarations::declaration);
        p.line_has_error = line_had_error;
    }
    let message = "each variable needs a declaration of its own, as in `int x  int y`";
    let error = Diagnostic::new(Code::Syntax, comma, message);
    p.report_first_on_line(error.with_fix("Declare each on its own", edits::in_order(edits)));
}

fn at_further_name(p: &Parser) -> bool {
    let is_name = || p.continues_with(1, K::Ident) && !p.is_update(1);
    p.at(K::Comma) && (is_name() || DECLARATION_STARTS.contains(p.nth(1)))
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
