//! Globals, parameters and other declarations.

use super::habits::{headers, punctuation, types};
use super::{Parser, Reach, expressions};
use crate::SyntaxKind as K;
use crate::token_set::DECLARATION_STARTS;
use crate::{Code, Diagnostic, Edit, limits};
use std::collections::HashSet;

/// A classic global without a type, or a list of them with one.
pub(super) fn globals(p: &mut Parser) {
    let word = p.spelling();
    match integer_type(word) {
        Some(keyword) if p.continues_with(1, K::Ident) && !is_used_as_variable(p, word) => {
            p.tokens[p.position].kind = keyword;
            list(p);
        }
        _ => name_and_sizes(p),
    }
}

fn integer_type(word: &str) -> Option<K> {
    K::keyword_like(word).filter(|&kind| kind.is_type() && kind != K::StackKw && kind.text() == word)
}

/// The classic dialect does not reserve `int`, so `int x` is two globals in a program that goes on to use both.
fn is_used_as_variable(p: &mut Parser, word: &str) -> bool {
    p.reach = Reach::File;
    if p.variable_types.is_none() {
        let mut used = HashSet::new();
        let first_procedure =
            (0..).find(|&ahead| matches!(p.nth(ahead), K::ProcedureKw | K::Eof)).unwrap_or(0);
        for ahead in first_procedure + 1..p.tokens.len() - p.position {
            let is_other_name =
                matches!(p.nth(ahead - 1), K::ProcedureKw | K::CallKw | K::UncallKw | K::ErrorKw);
            if p.word(ahead).len() <= "int".len()
                && integer_type(p.word(ahead)).is_some()
                && !is_other_name
                && !p.has_operand_after(ahead)
            {
                used.insert(p.word(ahead));
            }
        }
        p.variable_types = Some(used);
    }
    p.variable_types.as_ref().is_some_and(|used| used.contains(word))
}

/// Declarations between commas. A name without a type has that of the one before.
pub(super) fn list(p: &mut Parser) {
    declaration(p);
    let mut sharers = 1;
    while p.eat(K::Comma) {
        p.statements += 1;
        next_in_list(p, &mut sharers);
    }
}

fn next_in_list(p: &mut Parser, sharers: &mut usize) {
    if let Some(keyword) = integer_type(p.spelling())
        && p.continues_with(1, K::Ident)
        && p.open.is_empty()
    {
        p.tokens[p.position].kind = keyword;
    }
    let has_wrong_type = |p: &Parser| p.continues_with(1, K::Ident) && !p.is_update(1) && !p.open.is_empty();
    if at_declaration(p) || !p.at(K::Ident) || p.at_update() || at_next_statement(p) || has_wrong_type(p) {
        *sharers = 1;
        return declaration(p);
    }
    *sharers += 1;
    check_sharers(p, *sharers);
    p.node(K::Decl, declarator);
}

pub(super) fn check_sharers(p: &mut Parser, sharers: usize) {
    if sharers == limits::SHARING_NAMES + 1 {
        let message =
            format!("more than the limit of {} names share this type; repeat it", limits::SHARING_NAMES);
        p.report(Diagnostic::new(Code::SourceLimit, p.token(0).range, message));
    }
}

fn name_and_sizes(p: &mut Parser) {
    p.node(K::Decl, |p| {
        p.bump();
        dimensions(p);
    });
}

pub(super) fn parameters(p: &mut Parser) {
    p.node(K::ParamList, |p| {
        p.bump();
        headers::void_parameter(p);
        let mut sharers = 0;
        while at_declaration(p)
            || p.at(K::Ident) && (!p.token(0).starts_line || sharers > 0 && ends_parameter(p))
        {
            if sharers > 0 {
                next_in_list(p, &mut sharers);
            } else if headers::untyped_parameter(p) {
                name_and_sizes(p);
            } else {
                declaration(p);
                sharers = 1;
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

fn ends_parameter(p: &Parser) -> bool {
    p.after_place(0).is_some_and(|end| matches!(p.nth(end), K::Comma | K::RParen))
}

pub(super) fn at_declaration(p: &mut Parser) -> bool {
    p.promote_type_name();
    p.promote(|p, keyword| {
        DECLARATION_STARTS.contains(keyword) && (p.nth(1) == K::Ident || p.nth(1).is_type())
    });
    if types::at_foreign_type(p) {
        types::promote(p);
    }
    DECLARATION_STARTS.contains(p.current()) || p.at(K::StructKw)
}

/// `[ancilla | constant] type [size]… name [size]… [= value]`
pub(super) fn declaration(p: &mut Parser) {
    if !at_declaration(p) && (!p.at(K::Ident) || p.at_update() || at_next_statement(p)) {
        return p.unexpected("a type such as `int`");
    }
    p.node(K::Decl, |p| {
        if p.eat(K::AncillaKw) || p.eat(K::ConstantKw) {
            at_declaration(p);
        }
        p.eat(K::StructKw);
        if p.current().is_type() {
            p.bump();
            punctuation::pointer_sign(p);
            dimensions(p);
        } else {
            missing_type(p);
        }
        if at_next_statement(p) {
            return p.unexpected("a variable's name");
        }
        declarator(p);
    });
}

/// `name [size]… [= value]`
fn declarator(p: &mut Parser) {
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

pub(super) fn dimensions(p: &mut Parser) {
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
