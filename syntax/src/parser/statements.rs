//! Blocks and statements.

use super::expressions::{arguments, expression, indexed_name, place};
use super::{Parser, compound, declarations, items, nesting};
use crate::SyntaxKind as K;
use crate::token_set::{ASSIGNMENTS, DECLARATION_STARTS, RECOVERY};
use crate::{Code, Diagnostic, Dialect};

/// Statements up to the next procedure or a clause of an open statement. Without any, there is no node.
pub(super) fn block(p: &mut Parser) {
    if at_block_end(p) {
        return;
    }
    p.node(K::Block, |p| {
        while !at_block_end(p) {
            p.begin_phrase();
            let start = p.position;
            p.statements += if p.at(K::IterateKw) { 4 } else { 1 };
            statement(p);
            // A rule that consumed nothing would run for ever. Tests notice; users just get an error.
            if p.position == start && !at_block_end(p) {
                debug_assert!(false, "the parser is stuck at {:?}", p.token(0));
                not_a_statement(p);
            }
        }
    });
}

pub(super) fn at_block_end(p: &mut Parser) -> bool {
    p.promote_at_statement();
    items::at_item_end(p) || p.at_open_clause() || p.at_dedent()
}

/// Whether a name, its indices and an update operator come next.
pub(super) fn at_update(p: &Parser) -> bool {
    const LOOKAHEAD: usize = 200;
    if !p.at(K::Ident) {
        return false;
    }
    let mut brackets = 0_u32;
    for ahead in 1..LOOKAHEAD {
        match p.nth(ahead) {
            K::LBracket => brackets += 1,
            K::RBracket if brackets > 0 => brackets -= 1,
            kind if brackets == 0 || ASSIGNMENTS.contains(kind) => {
                return brackets == 0 && ASSIGNMENTS.contains(kind);
            }
            _ => {}
        }
    }
    false
}

fn statement(p: &mut Parser) {
    match p.current() {
        K::Ident => update(p),
        K::IfKw => p.nested(compound::conditional),
        K::FromKw => p.nested(compound::repetition),
        K::IterateKw => p.nested(compound::iterate),
        K::CallKw | K::UncallKw => keyword_then(p, K::CallStmt, call),
        K::SkipKw => keyword_then(p, K::SkipStmt, |_| {}),
        K::LocalKw | K::DelocalKw => keyword_then(p, K::LocalStmt, |p| {
            declarations::declaration(p);
            while p.eat(K::Comma) {
                declarations::declaration(p);
            }
        }),
        K::PushKw | K::PopKw => keyword_then(p, K::StackStmt, arguments),
        K::PrintKw | K::PrintfKw | K::ShowKw => keyword_then(p, K::PrintStmt, arguments),
        K::WriteKw => keyword_then(p, K::PrintStmt, expression),
        K::ReadKw => keyword_then(p, K::ReadStmt, place),
        K::AssertKw => keyword_then(p, K::AssertStmt, expression),
        K::ErrorKw => keyword_then(p, K::ErrorStmt, error),
        _ if p.at_dialect_keyword() && ASSIGNMENTS.contains(p.nth(1)) => {
            p.keyword_as_name();
            skip_phrase(p);
        }
        kind if DECLARATION_STARTS.contains(kind) => declaration(p),
        _ => not_a_statement(p),
    }
}

fn declaration(p: &mut Parser) {
    p.node(K::DeclStmt, declarations::declaration);
    if p.at(K::Comma) {
        let message = "each variable needs a declaration of its own, as in `int x  int y`";
        p.report_first_on_line(Diagnostic::new(Code::Syntax, p.token(0).range, message));
    }
}

pub(super) fn keyword_then(p: &mut Parser, kind: K, rest: impl FnOnce(&mut Parser)) {
    p.node(kind, |p| {
        p.bump();
        rest(p);
    });
}

fn not_a_statement(p: &mut Parser) {
    match nesting::opener_of(p.current()) {
        Some(opener) => {
            let message = format!("this `{}` has no `{}` before it", p.spelling(), opener.text());
            p.report_first_on_line(Diagnostic::new(Code::Syntax, p.token(0).range, message));
        }
        None => p.stray("a statement"),
    }
    skip_phrase(p);
}

/// Skips to the next line, or to whatever clearly starts a statement or a clause before that.
pub(super) fn skip_phrase(p: &mut Parser) {
    p.skip_while(|p| !at_phrase_start(p));
}

pub(super) fn at_phrase_start(p: &Parser) -> bool {
    p.token(0).starts_line || RECOVERY.contains(p.current()) || at_update(p)
}

fn update(p: &mut Parser) {
    let start = p.mark();
    let first = p.position;
    indexed_name(p);
    let operator = p.token(0);
    match operator.kind {
        K::Swap | K::Colon => {
            if operator.kind == K::Colon {
                p.stray("`<=>`");
            }
            p.bump();
            place(p);
            return p.wrap(start, K::SwapStmt);
        }
        K::StarEq | K::SlashEq => p.only_in(Dialect::Extended, &format!("`{}`", operator.kind.text())),
        K::Eq | K::ColonEq => p.plain_assignment(first),
        kind if kind.is_update() => {}
        _ => {
            p.advise_on_statement(first);
            p.unexpected("`+=`, `-=`, `^=` or `<=>`");
            if !at_phrase_start(p) {
                skip_phrase(p);
            }
            return p.wrap(start, K::Error);
        }
    }
    p.bump();
    expression(p);
    p.wrap(start, K::UpdateStmt);
}

fn call(p: &mut Parser) {
    if p.spelling() == "external" && p.nth(1) == K::Ident && !p.token(1).starts_line && p.nth(2) == K::LParen
    {
        let message = "external procedures are not supported; write the procedure in Janus";
        p.report(Diagnostic::new(Code::Unsupported, p.token(0).range, message));
        return p.skip_while(|p| !at_phrase_start(p));
    }
    items::procedure_name(p);
    if p.at(K::LParen) {
        p.only_in(Dialect::Extended, "an argument list");
        arguments(p);
    } else {
        p.missing_parentheses("a call");
    }
}

fn error(p: &mut Parser) {
    if p.at(K::LParen) {
        p.only_in(Dialect::Extended, "`error(\"text\")`");
        arguments(p);
    } else if p.at(K::Ident) && !at_update(p) {
        p.only_in(Dialect::Classic, "`error name`");
        p.bump();
    } else {
        p.unexpected(if p.dialect == Dialect::Classic { "a name for the error" } else { "`(`" });
    }
}
