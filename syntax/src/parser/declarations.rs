//! Globals, parameters and other declarations.

use super::habits::{headers, types};
use super::{Parser, expressions};
use crate::SyntaxKind as K;
use crate::token_set::DECLARATION_STARTS;
use crate::{Code, Diagnostic, Edit};

/// A classic global, which has no type.
pub(super) fn name_and_sizes(p: &mut Parser) {
    p.node(K::Decl, |p| {
        p.bump();
        dimensions(p);
    });
}

pub(super) fn parameters(p: &mut Parser) {
    p.node(K::ParamList, |p| {
        p.bump();
        headers::void_parameter(p);
        while at_declaration(p) || p.at(K::Ident) && !p.token(0).starts_line {
            if headers::untyped_parameter(p) {
                name_and_sizes(p);
            } else {
                declaration(p);
            }
            if !p.eat(K::Comma) {
                if p.token(0).starts_line || !at_declaration(p) {
                    break;
                }
                p.unexpected("`,`");
            } else if p.at(K::RParen) {
                p.unexpected("a parameter");
            }
        }
        expressions::close(p, K::RParen);
    });
}

fn at_declaration(p: &mut Parser) -> bool {
    p.promote(|p, keyword| {
        DECLARATION_STARTS.contains(keyword) && (p.nth(1) == K::Ident || p.nth(1).is_type())
    });
    if types::at_foreign_type(p) {
        types::promote(p);
    }
    DECLARATION_STARTS.contains(p.current())
}

/// `[ancilla | constant] type name [size]… [= value]`
pub(super) fn declaration(p: &mut Parser) {
    if !at_declaration(p) && (!p.at(K::Ident) || p.at_update() || at_next_statement(p)) {
        return p.unexpected("a type such as `int`");
    }
    p.node(K::Decl, |p| {
        if p.eat(K::AncillaKw) || p.eat(K::ConstantKw) {
            at_declaration(p);
        }
        if p.current().is_type() {
            p.bump();
            types::before_name(p);
        } else {
            missing_type(p);
        }
        if at_next_statement(p) {
            return p.unexpected("a variable's name");
        }
        p.name("a variable's name");
        dimensions(p);
        if p.continues_with(0, K::ColonEq) {
            let error =
                Diagnostic::new(Code::Syntax, p.token(0).range, "a variable gets its first value with `=`");
            p.report(error.with_replacement("="));
            p.tokens[p.position].kind = K::Eq;
        }
        if p.eat(K::Eq) {
            expressions::initialiser(p);
        }
    });
}

fn at_next_statement(p: &Parser) -> bool {
    p.at(K::Ident) && (p.at_statement_line() || p.at_call_line())
}

fn missing_type(p: &mut Parser) {
    let is_wrong_word = p.at(K::Ident) && p.continues_with(1, K::Ident);
    let is_left_out = p.at(K::Ident) && !is_wrong_word;
    let mut error = p.expectation("a type such as `int`");
    if is_left_out {
        error = error.with_fix("Add `int`", [Edit::insert(p.token(0).range.start(), "int ")]);
    }
    p.report_first_on_line(error);
    if is_wrong_word {
        p.skip_token();
    }
}

fn dimensions(p: &mut Parser) {
    while p.at(K::LBracket) {
        p.node(K::Dimension, |p| {
            p.bump();
            if !p.at(K::RBracket) {
                expressions::expression(p);
            }
            expressions::close(p, K::RBracket);
        });
    }
}
