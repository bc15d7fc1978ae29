//! `def main():`, `void main() {`, and parentheses where the dialect has none or needs them.

use super::bodies;
use crate::SyntaxKind as K;
use crate::lexer::foreign::{is_modifier, starts_function};
use crate::parser::Parser;
use crate::parser::unsupported::C_LIKE;
use crate::{Dialect, Edit};

/// Reads the first word of another language's function as `procedure`.
pub(in crate::parser) fn promote(p: &mut Parser) {
    let mut name = 1;
    while name < 4 && is_modifier(p.word(name - 1)) {
        name += 1;
    }
    let has_list = p.continues_with(name, K::Ident)
        && (p.continues_with(name + 1, K::LParen)
            || p.continues_with(name + 1, K::Colon) && p.token(name + 2).starts_line);
    // Inside a procedure, `int a(5)` is more likely an array.
    let may_be_declaration = p.current().is_type() && p.token(0).indent > 0 && p.word(1) != "main";
    if has_list && starts_function(p.word(name - 1)) && !may_be_declaration {
        p.tokens[p.position].kind = K::ProcedureKw;
    }
}

/// Complains if the procedure that has just been opened starts with such a word.
pub(in crate::parser) fn keyword(p: &mut Parser) {
    let range = p.tokens[p.position - 1].range;
    let word = &p.text[range];
    if starts_function(word) || is_modifier(word) {
        let mut message = format!("a procedure starts with `procedure`, not with `{word}`");
        if word == "void" {
            message = format!("{C_LIKE}; {message}");
        }
        p.innermost().complain(range, message);
        p.innermost().translate(Edit::replace(range, "procedure"));
        while is_modifier(p.text_of(p.position - 1..p.position)) {
            bodies::drop_token(p);
        }
    }
}

/// Whether this token is in the header of a procedure that starts with such a word.
fn in_foreign_header(p: &Parser) -> bool {
    let Some(open) = p.open.last() else { return false };
    let is_in_header = p.line_start <= open.first;
    open.kind == K::ProcedureKw && open.translation.is_some() && is_in_header
}

/// Reads the `void` of `main(void)`.
pub(in crate::parser) fn void_parameter(p: &mut Parser) {
    if p.spelling() == "void" && p.nth(1) == K::RParen {
        let range = p.token(0).range;
        p.innermost().complain(range, "a procedure without parameters has just `()`");
        bodies::drop_token(p);
    }
}

/// Notes the name here if it is a parameter without a type, and says whether it is. Most are integers.
pub(in crate::parser) fn untyped_parameter(p: &mut Parser) -> bool {
    if !p.at(K::Ident) || !matches!(p.nth(1), K::Comma | K::RParen | K::LBracket) || p.at_update() {
        return false;
    }
    let error = p.expectation("a type such as `int`");
    let edit = Edit::insert(p.token(0).range.start(), "int ");
    if !p.line_has_error {
        p.innermost().complain(error.range, error.message);
    }
    p.innermost().translate(edit);
    true
}

/// Reports the list that starts here, unless the dialect has such lists.
pub(in crate::parser) fn check_list(p: &mut Parser, what: &str) {
    if p.dialect == Dialect::Extended {
        return;
    }
    let mut error = p.foreign(p.token(0).range, what, "the extended dialect");
    if p.nth(1) == K::RParen {
        let removal = Edit::replace(p.range_of(p.position..p.position + 2), "");
        if in_foreign_header(p) && p.innermost().first + 2 == p.position {
            return p.innermost().translate(removal);
        }
        error = error.with_fix("Remove `()`", [removal]);
    }
    p.report_first_on_line(error);
}

/// Reports that the name before this token has no list, if the dialect needs one.
pub(in crate::parser) fn check_missing_list(p: &mut Parser, what: &str) {
    if p.dialect == Dialect::Extended {
        let name = p.tokens[p.position - 1].range;
        let error = p.foreign(name, &format!("{what} without `()`"), "the core and classic dialects");
        p.report_first_on_line(error.with_fix("Add `()`", [Edit::insert(name.end(), "()")]));
    }
}
