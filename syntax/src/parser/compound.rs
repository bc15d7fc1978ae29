//! The statements that hold others: `if`, `from` and `iterate`.

use super::expressions::expression;
use super::habits::bodies;
use super::statements::{at_block_end, at_phrase_start};
use super::{Parser, closers, declarations};
use crate::Edit;
use crate::SyntaxKind as K;

/// `if test then … else … fi assertion`
pub(super) fn conditional(p: &mut Parser) {
    p.open_node(K::IfStmt, |p| {
        let mut tests = vec![closers::opening_condition(p)];
        first_part(p, K::ThenKw);
        while bodies::at_else_if(p) {
            tests.push(bodies::else_if(p));
        }
        second_part(p, K::ElseKw);
        closers::conditional(p, &tests);
    });
}

/// `from assertion do … loop … until test`
pub(super) fn repetition(p: &mut Parser) {
    p.open_node(K::LoopStmt, |p| {
        closers::opening_condition(p);
        first_part(p, K::DoKw);
        second_part(p, K::LoopKw);
        closers::repetition(p);
    });
}

/// `iterate int i = first by step to last … end`
pub(super) fn iterate(p: &mut Parser) {
    p.open_node(K::IterateStmt, |p| {
        declarations::declaration(p);
        p.promote(|_, keyword| matches!(keyword, K::ByKw | K::ToKw));
        if p.eat(K::ByKw) {
            expression(p);
            p.promote(|_, keyword| keyword == K::ToKw);
        }
        if p.eat(K::ToKw) {
            expression(p);
        } else {
            p.unexpected("`to`");
        }
        bodies::opener(p, None);
        bodies::body(p);
        closers::iterate(p);
    });
}

/// The part after the condition. Without statements, it needs no `keyword`.
pub(super) fn first_part(p: &mut Parser, keyword: K) {
    p.promote_at_statement();
    let is_junk = |p: &Parser| !at_phrase_start(p) && !bodies::at_opener(p);
    if is_junk(p) && !at_block_end(p) {
        p.unexpected(&format!("`{}`", keyword.text()));
        p.skip_while(is_junk);
    }
    if p.eat(keyword) {
        bodies::opener(p, None);
    } else if bodies::at_opener(p) {
        bodies::opener(p, Some(keyword));
    } else if at_block_end(p) {
        return;
    } else if bodies::follows_test_as_in_c(p) {
        bodies::without_opener(p);
    } else {
        missing_keyword(p, keyword);
    }
    bodies::body(p);
}

fn second_part(p: &mut Parser, keyword: K) {
    if p.eat_clause(keyword) {
        bodies::opener(p, None);
        bodies::body(p);
    }
}

fn missing_keyword(p: &mut Parser, keyword: K) {
    let word = keyword.text();
    let error = p.expectation(&format!("`{word}`"));
    let edit = Edit::insert(p.previous_end(), format!(" {word}"));
    p.report_first_on_line(error.with_fix(format!("Add the missing `{word}`"), [edit]));
}
