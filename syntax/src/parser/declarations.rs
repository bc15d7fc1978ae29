//! Globals, parameters and other declarations.

use super::{Parser, expressions, statements};
use crate::SyntaxKind as K;
use crate::token_set::DECLARATION_STARTS;

pub(super) fn global(p: &mut Parser) {
    p.node(K::Decl, |p| {
        p.bump();
        dimensions(p);
    });
}

pub(super) fn parameters(p: &mut Parser) {
    p.node(K::ParamList, |p| {
        p.bump();
        while at_declaration(p) || p.at(K::Ident) && !p.token(0).starts_line {
            declaration(p);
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
    DECLARATION_STARTS.contains(p.current())
}

/// `[ancilla | constant] type name [size]… [= value]`
pub(super) fn declaration(p: &mut Parser) {
    if !at_declaration(p) && (!p.at(K::Ident) || statements::at_update(p)) {
        return p.unexpected("a type such as `int`");
    }
    p.node(K::Decl, |p| {
        if p.eat(K::AncillaKw) || p.eat(K::ConstantKw) {
            at_declaration(p);
        }
        if p.current().is_type() {
            p.bump();
        } else {
            p.unexpected("a type such as `int`");
            if p.at(K::Ident) && p.nth(1) == K::Ident && !p.token(1).starts_line {
                p.skip_token();
            }
        }
        if p.token(0).starts_line && statements::at_update(p) {
            return p.unexpected("a variable's name");
        }
        p.name("a variable's name");
        dimensions(p);
        if p.eat(K::Eq) {
            expressions::initialiser(p);
        }
    });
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
