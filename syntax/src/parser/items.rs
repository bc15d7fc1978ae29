//! Files and procedures.

use super::{Parser, declarations, statements};
use crate::SyntaxKind as K;
use crate::{Code, Diagnostic, Dialect};

pub(super) fn file(p: &mut Parser) {
    while !at_item_end(p) {
        p.begin_phrase();
        if p.dialect == Dialect::Extended && p.at(K::Ident) && p.nth(2) == K::LParen {
            p.promote_misspelt();
        }
        match p.dialect {
            _ if p.at(K::ProcedureKw) => {}
            Dialect::Core => statements::block(p),
            Dialect::Classic if p.at(K::Ident) && !statements::at_update(p) => declarations::global(p),
            _ => misplaced_preamble(p),
        }
    }
    while !p.at(K::Eof) {
        procedure(p);
    }
}

pub(super) fn at_item_end(p: &mut Parser) -> bool {
    if p.token(0).starts_line && p.nth(1) == K::Ident && !p.token(1).starts_line {
        p.promote(|_, keyword| keyword == K::ProcedureKw);
    }
    p.at(K::ProcedureKw) || p.at(K::Eof)
}

fn misplaced_preamble(p: &mut Parser) {
    let range = p.token(0).range;
    if statements::at_update(p) || Dialect::Core.reserves(p.current()) {
        p.only_in(Dialect::Core, "a statement outside a procedure");
    } else if p.current().is_type() {
        let message = "declare variables at the start of `main`, and pass them as arguments";
        p.report_first_on_line(Diagnostic::new(Code::MisplacedDeclaration, range, message));
    } else if p.at(K::Ident) {
        p.only_in(Dialect::Classic, "a global variable");
    } else if p.dialect == Dialect::Classic {
        p.stray("a global's name or `procedure`");
        return p.skip_token();
    } else {
        p.stray("`procedure`");
    }
    p.skip_while(|p| !p.token(0).starts_line && !p.at(K::ProcedureKw));
}

fn procedure(p: &mut Parser) {
    p.abandoned = false;
    p.statements += 1;
    p.begin_phrase();
    p.node(K::Procedure, |p| {
        p.bump();
        procedure_name(p);
        if p.at(K::LParen) {
            p.only_in(Dialect::Extended, "a parameter list");
            declarations::parameters(p);
        } else {
            p.missing_parentheses("a procedure");
        }
        statements::block(p);
    });
}

/// Does not take the start of the next line's statement for a name that is not typed yet.
pub(super) fn procedure_name(p: &mut Parser) {
    if statements::at_update(p) {
        p.unexpected("a procedure's name");
    } else {
        p.name("a procedure's name");
    }
}
