//! The statements that hold others: `if`, `from` and `iterate`.

use super::expressions::{at_operand, expression};
use super::statements::{at_block_end, at_phrase_start, block, keyword_then, skip_phrase};
use super::{Parser, declarations};
use crate::SyntaxKind as K;

pub(super) fn conditional(p: &mut Parser) {
    compound(p, K::IfStmt, [K::ThenKw, K::ElseKw, K::FiKw]);
}

pub(super) fn repetition(p: &mut Parser) {
    compound(p, K::LoopStmt, [K::DoKw, K::LoopKw, K::UntilKw]);
}

/// `if` and `from`, which have one shape: a condition, two optional parts, a condition.
fn compound(p: &mut Parser, kind: K, [first_part, second_part, closer]: [K; 3]) {
    let first = p.position;
    p.open.push(p.token(0));
    keyword_then(p, kind, |p| {
        expression(p);
        let head_end = p.previous_end();
        if !p.at(first_part) && !at_block_end(p) && !at_phrase_start(p) {
            p.unexpected(&format!("`{}`", first_part.text()));
            skip_phrase(p);
        }
        if !p.eat(first_part) && !at_block_end(p) {
            p.missing_keyword(first_part);
        }
        block(p);
        if p.eat_clause(second_part) {
            block(p);
        }
        if !p.eat_clause(closer) {
            p.unclosed(first, head_end, closer);
        } else if at_operand(p) || !at_phrase_start(p) {
            expression(p);
        } else {
            p.missing_condition(p.condition_text(first, head_end));
        }
    });
    p.open.pop();
}

pub(super) fn iterate(p: &mut Parser) {
    let first = p.position;
    p.open.push(p.token(0));
    keyword_then(p, K::IterateStmt, |p| {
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
        let head_end = p.previous_end();
        block(p);
        if !p.eat_clause(K::EndKw) {
            p.unclosed(first, head_end, K::EndKw);
        }
    });
    p.open.pop();
}
