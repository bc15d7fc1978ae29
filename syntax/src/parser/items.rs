//! Files, procedures and declarations.

use super::{Parser, expressions, statements};
use crate::SyntaxKind::*;
use crate::{Code, Diagnostic, Dialect};

pub(super) fn file(p: &mut Parser) {
    while !at_item_end(p) {
        p.begin_phrase();
        if p.dialect == Dialect::Extended && p.at(Ident) && p.nth(2) == LParen {
            p.promote_misspelt();
        }
        match p.dialect {
            _ if p.at(ProcedureKw) => {}
            Dialect::Core => statements::block(p),
            Dialect::Classic if p.at(Ident) && !statements::at_update(p) => global(p),
            _ => misplaced_preamble(p),
        }
    }
    while !p.at(Eof) {
        procedure(p);
    }
}

pub(super) fn at_item_end(p: &mut Parser) -> bool {
    if p.token(0).starts_line && p.nth(1) == Ident && !p.token(1).starts_line {
        p.promote(|_, keyword| keyword == ProcedureKw);
    }
    p.at(ProcedureKw) || p.at(Eof)
}

fn global(p: &mut Parser) {
    p.node(Decl, |p| {
        p.bump();
        dimensions(p);
    });
}

fn misplaced_preamble(p: &mut Parser) {
    let range = p.token(0).range;
    if statements::at_update(p) || p.current().is_keyword() && Dialect::Core.reserves(p.current()) {
        p.only_in(Dialect::Core, "a statement outside a procedure");
    } else if p.current().is_type() {
        let message = "declare variables at the start of `main`, and pass them as arguments";
        p.report_first_on_line(Diagnostic::new(Code::MisplacedDeclaration, range, message));
    } else if p.at(Ident) {
        p.only_in(Dialect::Classic, "a global variable");
    } else if p.dialect == Dialect::Classic {
        p.stray("a global's name or `procedure`");
        return p.skip_while(|_| false);
    } else {
        p.stray("`procedure`");
    }
    p.skip_while(|p| !p.token(0).starts_line && !p.at(ProcedureKw));
}

fn procedure(p: &mut Parser) {
    p.abandoned = false;
    p.statements += 1;
    p.begin_phrase();
    p.node(Procedure, |p| {
        p.bump();
        procedure_name(p);
        if p.at(LParen) {
            p.only_in(Dialect::Extended, "a parameter list");
            parameters(p);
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

fn parameters(p: &mut Parser) {
    p.node(ParamList, |p| {
        p.bump();
        while at_declaration(p) || p.at(Ident) && !p.token(0).starts_line {
            declaration(p);
            if !p.eat(Comma) {
                if p.token(0).starts_line || !at_declaration(p) {
                    break;
                }
                p.unexpected("`,`");
            } else if p.at(RParen) {
                p.unexpected("a parameter");
            }
        }
        expressions::close(p, RParen);
    });
}

fn at_declaration(p: &mut Parser) -> bool {
    let starts = |kind: crate::SyntaxKind| matches!(kind, AncillaKw | ConstantKw) || kind.is_type();
    p.promote(|p, keyword| starts(keyword) && (p.nth(1) == Ident || p.nth(1).is_type()));
    starts(p.current())
}

/// `[ancilla | constant] type name [size]… [= value]`
pub(super) fn declaration(p: &mut Parser) {
    if !at_declaration(p) && (!p.at(Ident) || statements::at_update(p)) {
        return p.unexpected("a type such as `int`");
    }
    p.node(Decl, |p| {
        if p.eat(AncillaKw) || p.eat(ConstantKw) {
            at_declaration(p);
        }
        if p.current().is_type() {
            p.bump();
        } else {
            p.unexpected("a type such as `int`");
            if p.at(Ident) && p.nth(1) == Ident && !p.token(1).starts_line {
                p.skip_while(|_| false);
            }
        }
        if p.token(0).starts_line && statements::at_update(p) {
            return p.unexpected("a variable's name");
        }
        p.name("a variable's name");
        dimensions(p);
        if p.eat(Eq) {
            expressions::initialiser(p);
        }
    });
}

fn dimensions(p: &mut Parser) {
    while p.at(LBracket) {
        p.node(Dimension, |p| {
            p.bump();
            if !p.at(RBracket) {
                expressions::expression(p);
            }
            expressions::close(p, RBracket);
        });
    }
}
