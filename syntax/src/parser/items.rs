//! Files, globals and procedures.

use super::habits::{self, bodies, headers, truth};
use super::{Parser, declarations, definitions, statements};
use crate::SyntaxKind as K;
use crate::{Code, Diagnostic, Dialect};

pub(super) fn file(p: &mut Parser) {
    while !p.at(K::Eof) {
        let is_item = at_item_end(p);
        if is_item {
            p.abandoned = false;
        }
        p.begin_phrase();
        if p.at(K::DefineKw) {
            definitions::define(p);
        } else if p.at(K::ProcedureKw) {
            procedure(p);
        } else if is_item {
            definitions::structure(p);
        } else {
            preamble(p);
        }
    }
    truth::check(p);
}

fn preamble(p: &mut Parser) {
    if p.dialect == Dialect::Extended && p.at(K::Ident) && p.nth(2) == K::LParen {
        p.promote_misspelt();
    }
    p.promote_type_name();
    match p.dialect {
        _ if p.at(K::ProcedureKw) => {}
        Dialect::Core => statements::block(p),
        Dialect::Classic if p.at(K::Ident) && !p.at_update() => declarations::globals(p),
        Dialect::Classic | Dialect::Extended => misplaced_preamble(p),
    }
}

pub(super) fn at_item_end(p: &mut Parser) -> bool {
    if p.token(0).starts_line && !p.token(1).starts_line && (p.nth(1) == K::Ident || p.nth(1).is_type()) {
        p.promote(|p, keyword| keyword == K::ProcedureKw && p.nth(1) == K::Ident);
        headers::promote(p);
    }
    p.at(K::ProcedureKw) || p.at(K::Eof) || p.is_struct(0) || p.at_defines_between_items()
}

fn misplaced_preamble(p: &mut Parser) {
    let range = p.token(0).range;
    if p.at_update() || Dialect::Core.reserves(p.current()) {
        p.only_in(Dialect::Core, "a statement outside a procedure");
    } else if p.current().is_type() || p.at(K::StructKw) {
        let message = "declare variables at the start of `main`, and pass them as arguments";
        p.report_first_on_line(Diagnostic::new(Code::MisplacedDeclaration, range, message));
    } else if (!p.continues_with(1, K::LParen) || habits::statements::at_foreign_block(p))
        && let Some(advice) = habits::statements::advice(p)
    {
        p.report_first_on_line(advice);
        return habits::statements::skip_foreign_block(p);
    } else if p.at(K::Ident) {
        p.only_in(Dialect::Classic, "a global variable");
    } else if p.dialect == Dialect::Classic && p.at(K::Comma) {
        let error = Diagnostic::new(Code::Syntax, range, "only spaces go between globals that have no type");
        p.report(error.with_fix("Remove `,`", [p.removal(p.position)]));
        return p.skip_token();
    } else if p.dialect == Dialect::Classic {
        p.stray("a global's name or `procedure`");
        return p.skip_token();
    } else {
        p.stray("`procedure`");
    }
    p.skip_while(|p| !p.token(0).starts_line && !p.at(K::ProcedureKw));
}

fn procedure(p: &mut Parser) {
    p.statements += 1;
    p.changed.clear();
    p.open_node(K::Procedure, |p| {
        headers::keyword(p);
        procedure_name(p);
        if p.at(K::LParen) {
            headers::check_list(p, "a parameter list");
            declarations::parameters(p);
        } else {
            headers::check_missing_list(p, "a procedure");
        }
        if !matches!(p.current(), K::ThenKw | K::DoKw) {
            bodies::opener(p, None);
        }
        bodies::body(p);
        // Only a closing brace ends a body before the next procedure.
        if !at_item_end(p) {
            p.begin_phrase();
            p.stray("`procedure`");
            p.node(K::Error, |p| {
                while !at_item_end(p) {
                    p.bump();
                }
            });
        }
    });
}

/// Does not take the start of the next line's statement for a name that is not typed yet.
pub(super) fn procedure_name(p: &mut Parser) {
    if p.at_update() || p.at_statement_line() {
        p.unexpected("a procedure's name");
    } else {
        p.name("a procedure's name");
    }
}
