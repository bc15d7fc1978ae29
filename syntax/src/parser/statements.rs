//! Blocks and statements.

use super::expressions::{arguments, at_operand, expression, indexed_name, place};
use super::{Parser, items, nesting};
use crate::SyntaxKind::{self, *};
use crate::{Code, Diagnostic, Dialect};

/// Statements up to the next procedure or a clause of an open statement. Without any, there is no node.
pub(super) fn block(p: &mut Parser) {
    if at_block_end(p) {
        return;
    }
    p.node(Block, |p| {
        while !at_block_end(p) {
            p.begin_phrase();
            let start = p.position;
            p.statements += if p.at(IterateKw) { 4 } else { 1 };
            statement(p);
            // A rule that consumed nothing would run for ever. Tests notice; users just get an error.
            if p.position == start && !at_block_end(p) {
                debug_assert!(false, "the parser is stuck at {:?}", p.token(0));
                not_a_statement(p);
            }
        }
    });
}

fn at_block_end(p: &mut Parser) -> bool {
    promote_keyword(p);
    items::at_item_end(p) || p.at_open_clause() || p.at_dedent()
}

/// At the start of a statement, a name that no update follows may be meant as a keyword.
fn promote_keyword(p: &mut Parser) {
    if !p.at(Ident) || matches!(p.nth(1), LBracket | Eq) || is_assignment(p.nth(1)) {
        return;
    }
    p.begin_phrase();
    p.promote(|p, keyword| match keyword {
        EndKw => {
            p.open.iter().any(|open| open.kind == IterateKw)
                || p.dialect == Dialect::Extended && p.open.is_empty()
        }
        ProcedureKw | ByKw | ToKw | ExternalKw => false,
        _ if keyword >= TopKw => false,
        _ => p.dialect.reserves(keyword) || !p.token(1).starts_line,
    });
    if p.at(Ident) {
        p.promote_misspelt();
    }
}

fn is_assignment(kind: SyntaxKind) -> bool {
    kind.is_update() || matches!(kind, Swap | ColonEq)
}

/// Whether a name, its indices and an update operator come next.
pub(super) fn at_update(p: &Parser) -> bool {
    const LOOKAHEAD: usize = 200;
    let mut brackets = 0_u32;
    for ahead in (1..LOOKAHEAD).take_while(|_| p.at(Ident)) {
        match p.nth(ahead) {
            LBracket => brackets += 1,
            RBracket if brackets > 0 => brackets -= 1,
            kind if brackets == 0 || is_assignment(kind) => return brackets == 0 && is_assignment(kind),
            _ => {}
        }
    }
    false
}

fn statement(p: &mut Parser) {
    match p.current() {
        Ident => update(p),
        IfKw => p.nested(|p| compound(p, IfStmt, [ThenKw, ElseKw, FiKw])),
        FromKw => p.nested(|p| compound(p, LoopStmt, [DoKw, LoopKw, UntilKw])),
        IterateKw => p.nested(iterate),
        CallKw | UncallKw => keyword_then(p, CallStmt, call),
        SkipKw => keyword_then(p, SkipStmt, |_| {}),
        LocalKw | DelocalKw => keyword_then(p, LocalStmt, |p| {
            items::declaration(p);
            while p.eat(Comma) {
                items::declaration(p);
            }
        }),
        PushKw | PopKw => keyword_then(p, StackStmt, arguments),
        PrintKw | PrintfKw | ShowKw => keyword_then(p, PrintStmt, arguments),
        WriteKw => keyword_then(p, PrintStmt, expression),
        ReadKw => keyword_then(p, ReadStmt, place),
        AssertKw => keyword_then(p, AssertStmt, expression),
        ErrorKw => keyword_then(p, ErrorStmt, error),
        kind if kind > SkipKw && kind.is_keyword() && is_assignment(p.nth(1)) => keyword_as_variable(p),
        kind if kind.is_type() || matches!(kind, AncillaKw | ConstantKw) => declaration(p),
        _ => not_a_statement(p),
    }
}

fn declaration(p: &mut Parser) {
    p.node(DeclStmt, items::declaration);
    if p.at(Comma) {
        let message = "each variable needs a declaration of its own, as in `int x  int y`";
        p.report_first_on_line(Diagnostic::new(Code::Syntax, p.token(0).range, message));
    }
}

fn keyword_then(p: &mut Parser, kind: SyntaxKind, rest: impl FnOnce(&mut Parser)) {
    p.node(kind, |p| {
        p.bump();
        rest(p);
    });
}

fn keyword_as_variable(p: &mut Parser) {
    let message = format!("`{}` is a keyword of the {} dialect; use another name", p.spelling(), p.dialect);
    p.report_first_on_line(Diagnostic::new(Code::Syntax, p.token(0).range, message));
    skip_phrase(p);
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
fn skip_phrase(p: &mut Parser) {
    p.skip_while(|p| !at_phrase_start(p));
}

pub(super) fn at_phrase_start(p: &Parser) -> bool {
    p.token(0).starts_line || p.current().is_keyword() && p.current() < TopKw || at_update(p)
}

fn update(p: &mut Parser) {
    let start = p.mark();
    let first = p.position;
    indexed_name(p);
    let operator = p.token(0);
    match operator.kind {
        Swap | Colon => {
            if operator.kind == Colon {
                p.stray("`<=>`");
            }
            p.bump();
            place(p);
            return p.wrap(start, SwapStmt);
        }
        StarEq | SlashEq => p.only_in(Dialect::Extended, &format!("`{}`", operator.kind.text())),
        Eq | ColonEq => p.plain_assignment(first),
        kind if kind.is_update() => {}
        _ => {
            p.advise_on_statement(first);
            p.unexpected("`+=`, `-=`, `^=` or `<=>`");
            if !at_phrase_start(p) {
                skip_phrase(p);
            }
            return p.wrap(start, Error);
        }
    }
    p.bump();
    expression(p);
    p.wrap(start, UpdateStmt);
}

/// `if` and `from`, which have one shape: a condition, two optional parts, a condition.
fn compound(p: &mut Parser, kind: SyntaxKind, [first_part, second_part, closer]: [SyntaxKind; 3]) {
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

fn iterate(p: &mut Parser) {
    let first = p.position;
    p.open.push(p.token(0));
    keyword_then(p, IterateStmt, |p| {
        items::declaration(p);
        p.promote(|_, keyword| matches!(keyword, ByKw | ToKw));
        if p.eat(ByKw) {
            expression(p);
            p.promote(|_, keyword| keyword == ToKw);
        }
        if p.eat(ToKw) {
            expression(p);
        } else {
            p.unexpected("`to`");
        }
        let head_end = p.previous_end();
        block(p);
        if !p.eat_clause(EndKw) {
            p.unclosed(first, head_end, EndKw);
        }
    });
    p.open.pop();
}

fn call(p: &mut Parser) {
    if p.spelling() == "external" && p.nth(1) == Ident && !p.token(1).starts_line && p.nth(2) == LParen {
        let message = "external procedures are not supported; write the procedure in Janus";
        p.report(Diagnostic::new(Code::Unsupported, p.token(0).range, message));
        return p.skip_while(|p| !at_phrase_start(p));
    }
    items::procedure_name(p);
    if p.at(LParen) {
        p.only_in(Dialect::Extended, "an argument list");
        arguments(p);
    } else {
        p.missing_parentheses("a call");
    }
}

fn error(p: &mut Parser) {
    if p.at(LParen) {
        p.only_in(Dialect::Extended, "`error(\"text\")`");
        arguments(p);
    } else if p.at(Ident) && !at_update(p) {
        p.only_in(Dialect::Classic, "`error name`");
        p.bump();
    } else {
        p.unexpected(if p.dialect == Dialect::Classic { "a name for the error" } else { "`(`" });
    }
}
