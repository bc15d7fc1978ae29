//! Expressions. The inner rules return the height of the subtree that they built, for the nesting limit.

use super::errors::homes;
use super::habits::{operators, punctuation, types};
use super::{Indentation, Parser, statements};
use crate::SyntaxKind as K;
use crate::token_set::{BINARY_OPERATORS, CLOSING_BRACKETS, OPERAND_STARTS, QUERIES, UNARY_OPERATORS};
use crate::{Dialect, TextRange};

pub(super) fn expression(p: &mut Parser) {
    binary(p, 0);
}

/// The place that `<=>` or `read` awaits is not the one that the next line updates.
pub(super) fn place(p: &mut Parser) {
    if p.at(K::Ident) && !p.at_statement_line() && !p.at_call_line() {
        indexed_name(p);
    } else {
        p.unexpected("a variable");
    }
}

/// An expression, or the cells of an array in braces.
pub(super) fn initialiser(p: &mut Parser) {
    if p.at(K::LBrace) {
        p.nested(|p| p.node(K::ArrayExpr, |p| list(p, K::RBrace, initialiser)));
    } else if p.continues_with(0, K::LBracket) {
        types::cells_in_brackets(p);
    } else {
        expression(p);
    }
}

pub(super) fn arguments(p: &mut Parser) {
    if p.at(K::LParen) {
        p.node(K::ArgList, |p| list(p, K::RParen, expression));
    } else {
        p.unexpected("`(`");
    }
}

fn list(p: &mut Parser, closer: K, item: fn(&mut Parser)) {
    p.bump();
    if !p.at(closer) {
        item(p);
        while p.eat(K::Comma) || missing_comma(p) {
            item(p);
        }
    }
    close(p, closer);
}

fn missing_comma(p: &mut Parser) -> bool {
    let is_missing =
        matches!(p.current(), K::Ident | K::Number) && !statements::at_phrase_start(p) && !p.abandoned;
    if is_missing {
        p.unexpected("`,`");
    }
    is_missing
}

/// Consumes a closing bracket, skipping what stands before it in the same statement.
pub(super) fn close(p: &mut Parser, closer: K) {
    let more = |p: &Parser| {
        !CLOSING_BRACKETS.contains(p.current())
            && !p.at(K::Swap)
            && !p.current().is_update()
            && !statements::at_phrase_start(p)
    };
    if !p.at(closer) && more(p) {
        p.unexpected(&format!("`{}`", closer.text()));
        p.skip_while(more);
    }
    p.expect(closer);
}

/// An expression whose operators all bind more tightly than `loosest`.
pub(super) fn binary(p: &mut Parser, loosest: u8) -> u32 {
    if !at_operand(p) {
        punctuation::pointer_sign(p);
        if !at_operand(p) {
            p.unexpected("an expression");
            return 0;
        }
    }
    let start = p.mark();
    let mut height = p.nested(operand);
    // Where the right side of the last operator starts, if that was `||`.
    let mut after_or = None;
    while let Some(symbol) = operator(p) {
        let precedence = precedence(p, symbol);
        if precedence <= loosest || !p.has_room_for(height + 1) {
            break;
        }
        let index = p.position;
        let is_written_otherwise = !p.at(symbol);
        p.bump();
        let right_start = p.token(0).range.start();
        height = 1 + height.max(p.nested(|p| binary(p, precedence)));
        p.wrap(start, K::BinaryExpr);
        if is_written_otherwise {
            // `and` binds more tightly than `or`, but in the extended dialect `&&` does not.
            let group = match after_or {
                Some(left_start) if symbol == K::AmpAmp => Some(TextRange::new(left_start, p.previous_end())),
                _ => None,
            };
            operators::report_operator(p, index, symbol, group);
        }
        after_or = if symbol == K::PipePipe { Some(right_start) } else { None };
    }
    if loosest == 0 && p.at(K::Question) && p.has_room_for(height + 1) {
        height = 1 + height.max(p.nested(choices));
        p.wrap(start, K::ConditionalExpr);
    }
    height
}

/// The `? a : b` after a condition.
fn choices(p: &mut Parser) -> u32 {
    p.only_in(Dialect::Extended, "`? :`");
    p.bump();
    let height = binary(p, 0);
    if !p.eat(K::Colon) {
        p.unexpected("`:`");
        return height;
    }
    height.max(binary(p, 0))
}

/// The binary operator that this token is, or is meant as.
fn operator(p: &mut Parser) -> Option<K> {
    if !BINARY_OPERATORS.contains(p.current()) {
        return operators::meant_operator(p);
    }
    if p.at_increment_line() || punctuation::at_foreign_comment(p) {
        return None;
    }
    if operators::skip_postfix_increment(p) {
        return None;
    }
    Some(p.current())
}

/// An operator of another dialect is reported, and read as if it were `*`.
fn precedence(p: &mut Parser, operator: K) -> u8 {
    if let Some(precedence) = p.dialect.precedence(operator) {
        return precedence;
    }
    let home = homes(|dialect| dialect.precedence(operator).is_some());
    p.report_first_on_line(p.foreign(p.token(0).range, &format!("`{}`", operator.text()), &home));
    precedence(p, K::Star)
}

pub(super) fn at_operand(p: &Parser) -> bool {
    match p.current() {
        // After a half-typed line, the next line's statement is not its operand.
        K::Ident if p.token(0).starts_line => {
            !(p.at_statement_line()
                || p.at_call_line()
                || p.indentation == Indentation::Consulted && p.spelling() == "end" && p.token(1).starts_line)
        }
        kind => OPERAND_STARTS.contains(kind),
    }
}

fn operand(p: &mut Parser) -> u32 {
    if p.nth(1) == K::LParen {
        p.promote(|_, keyword| QUERIES.contains(keyword));
    }
    if at_named_cast(p) {
        p.tokens[p.position + 1].kind = K::TypeName;
    }
    let is_cast = p.at(K::LParen) && p.nth(2) == K::RParen && (p.nth(1).is_type() || at_foreign_cast(p));
    let inner = |p: &mut Parser| if at_operand(p) { p.nested(operand) } else { binary(p, 0) };
    match p.current() {
        K::Ident if operators::at_not(p) => operators::not(p),
        K::Ident if p.continues_with(1, K::LParen) => {
            let height = indexed_name(p);
            operators::function_call(p, p.position - 1);
            height
        }
        K::Ident => indexed_name(p),
        K::LParen if is_cast => p.node(K::CastExpr, |p| {
            p.only_in(Dialect::Extended, "a cast");
            for _ in 0..3 {
                p.bump();
            }
            1 + inner(p)
        }),
        K::LParen => p.node(K::ParenExpr, |p| {
            p.bump();
            let height = binary(p, 0);
            close(p, K::RParen);
            1 + height
        }),
        kind if UNARY_OPERATORS.contains(kind) => p.node(K::UnaryExpr, |p| {
            if p.is_double_sign(0) && p.nth(2) == K::Ident {
                operators::warn_of_double_sign(p);
            }
            p.bump();
            1 + inner(p)
        }),
        kind if QUERIES.contains(kind) => p.node(K::QueryExpr, |p| {
            p.bump();
            if !p.eat(K::LParen) {
                p.unexpected("`(`");
                return 1;
            }
            let height = binary(p, 0);
            close(p, K::RParen);
            1 + height
        }),
        kind => {
            if kind == K::Character {
                p.only_in(Dialect::Extended, "a character in quotes");
            }
            p.node(K::Literal, Parser::bump);
            if kind == K::Number {
                punctuation::number_suffix(p);
            }
            1
        }
    }
}

/// `(char) x`. A variable may have the type's name, so only an operand on the same line makes it a cast.
fn at_named_cast(p: &Parser) -> bool {
    let has_operand =
        || p.has_operand_after(2) || p.continues_with(3, K::LParen) || QUERIES.contains(p.nth(3));
    p.at(K::LParen)
        && p.nth(1) == K::Ident
        && p.nth(2) == K::RParen
        && p.is_type_name(p.word(1))
        && has_operand()
}

/// `(u8) x` where `u8` is an ordinary name: only an operand on the same line makes it a cast.
fn at_foreign_cast(p: &Parser) -> bool {
    matches!(p.nth(3), K::Ident | K::Number | K::LParen)
        && !p.token(3).starts_line
        && !p.nth(4).is_update()
        && p.dialect != Dialect::Extended
        && K::keyword_like(&p.text[p.token(1).range]).is_some_and(K::is_type)
}

pub(super) fn indexed_name(p: &mut Parser) -> u32 {
    p.node(K::Place, |p| {
        p.bump();
        let mut height = 0;
        loop {
            if at_field(p) {
                field(p);
                continue;
            }
            if !p.eat(K::LBracket) {
                break;
            }
            height = height.max(binary(p, 0));
            while operators::comma_between_indices(p) {
                height = height.max(binary(p, 0));
            }
            close(p, K::RBracket);
        }
        1 + height
    })
}

/// `s.push(x)` is no field, and has a message of its own.
fn at_field(p: &Parser) -> bool {
    p.at(K::Dot) && p.dialect == Dialect::Extended && p.nth(1) != K::Number && !p.continues_with(2, K::LParen)
}

fn field(p: &mut Parser) {
    p.bump();
    if p.continues_with(0, K::Ident) {
        p.bump();
    } else {
        p.unexpected("a field's name");
    }
}
