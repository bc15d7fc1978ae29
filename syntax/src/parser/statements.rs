//! Blocks, and the statements that hold no others.

use super::expressions::{arguments, expression, indexed_name, place};
use super::habits::{self, assignment, bodies, headers, loops, operators, punctuation};
use super::{Parser, closers, compound, declarations, definitions, items, nesting};
use crate::SyntaxKind as K;
use crate::token_set::{ASSIGNMENTS, BINARY_OPERATORS, COMPARISONS, DECLARATION_STARTS, RECOVERY};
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
    if items::at_item_end(p) || bodies::at_closer(p) || bodies::at_elif(p) {
        return true;
    }
    p.promote_at_statement();
    p.at(K::ProcedureKw) || p.at_open_clause() || p.at_dedent()
}

fn statement(p: &mut Parser) {
    if let Some(foreign_loop) = loops::rule_at(p) {
        return p.nested(foreign_loop);
    }
    match p.current() {
        K::Ident => update(p),
        K::IfKw => p.nested(compound::conditional),
        K::FromKw => p.nested(compound::repetition),
        K::IterateKw => p.nested(compound::iterate),
        K::CallKw | K::UncallKw => changing(p, |p| keyword_then(p, K::CallStmt, call)),
        K::SkipKw => keyword_then(p, K::SkipStmt, |_| {}),
        K::LocalKw | K::DelocalKw => keyword_then(p, K::LocalStmt, declarations::list),
        K::DefineKw => definitions::define(p),
        K::PushKw | K::PopKw => changing(p, |p| keyword_then(p, K::StackStmt, arguments)),
        K::PrintKw | K::PrintfKw | K::ShowKw => keyword_then(p, K::PrintStmt, arguments),
        K::WriteKw => keyword_then(p, K::PrintStmt, closers::operand_of_keyword),
        K::ReadKw => changing(p, |p| keyword_then(p, K::ReadStmt, place)),
        K::AssertKw => keyword_then(p, K::AssertStmt, closers::operand_of_keyword),
        K::ErrorKw => keyword_then(p, K::ErrorStmt, error),
        _ if p.at_dialect_keyword() && ASSIGNMENTS.contains(p.nth(1)) => {
            p.keyword_as_name();
            skip_phrase(p);
        }
        kind if DECLARATION_STARTS.contains(kind) || kind == K::StructKw => {
            p.node(K::DeclStmt, declarations::list)
        }
        _ => changing(p, not_a_statement),
    }
}

/// Runs `rule`, and notes that what it reads may change the variables that it names.
fn changing(p: &mut Parser, rule: impl FnOnce(&mut Parser)) {
    let start = p.position;
    rule(p);
    p.changed.push(start..p.position);
}

fn keyword_then(p: &mut Parser, kind: K, rest: impl FnOnce(&mut Parser)) {
    p.node(kind, |p| {
        p.bump();
        rest(p);
    });
}

fn not_a_statement(p: &mut Parser) {
    if p.at(K::Semicolon) {
        punctuation::semicolon(p);
    } else if punctuation::at_foreign_comment(p) {
        punctuation::foreign_comment(p);
    } else if p.is_double_sign(0) && p.continues_with(2, K::Ident) {
        assignment::prefix_increment(p);
    } else if p.at(K::Number) && p.token(0).starts_line {
        punctuation::line_number(p);
    } else if let Some(opener) = nesting::opener_of(p.current()) {
        let message = format!("this `{}` has no `{}` before it", p.spelling(), opener.text());
        p.report_first_on_line(Diagnostic::new(Code::Syntax, p.token(0).range, message));
        skip_phrase(p);
    } else {
        p.stray("a statement");
        skip_phrase(p);
    }
}

/// Skips to the next line, or to whatever clearly starts a statement or a clause before that.
pub(super) fn skip_phrase(p: &mut Parser) {
    p.skip_while(|p| !at_phrase_start(p));
}

pub(super) fn at_phrase_start(p: &Parser) -> bool {
    p.token(0).starts_line
        || RECOVERY.contains(p.current())
        || p.at_update()
        || p.at(K::Semicolon)
        || p.at(K::RBrace) && p.is_in_braces()
}

/// A statement that starts with a name.
fn update(p: &mut Parser) {
    let advice = habits::statements::advice(p);
    if habits::statements::at_foreign_block(p)
        && let Some(advice) = advice
    {
        p.report_first_on_line(advice);
        return habits::statements::skip_foreign_block(p);
    }
    let start = p.mark();
    let first = p.position;
    indexed_name(p);
    let target = first..p.position;
    if p.dialect == Dialect::Classic
        && let Some(meant) = p.old_operator(0)
    {
        p.tokens[p.position].kind = meant;
    }
    let operator = p.token(0);
    let kind = match operator.kind {
        kind if kind.is_update() => {
            if matches!(kind, K::StarEq | K::SlashEq) {
                p.only_in(Dialect::Extended, &format!("`{}`", kind.text()));
            }
            p.bump();
            expression(p);
            K::UpdateStmt
        }
        K::Swap => {
            p.bump();
            place(p);
            K::SwapStmt
        }
        K::Colon if p.after_place(1).is_some_and(|end| p.ends_statement(end)) && !p.token(1).starts_line => {
            p.report_first_on_line(
                operators::old_spelling(":", operator.range, "<=>").with_replacement("<=>"),
            );
            p.bump();
            place(p);
            K::SwapStmt
        }
        K::Eq | K::ColonEq => {
            assignment::plain(p, target.clone());
            K::UpdateStmt
        }
        _ => {
            no_update(p, target.clone(), advice);
            K::Error
        }
    };
    p.changed.push(if kind == K::UpdateStmt { target } else { first..p.position });
    p.wrap(start, kind);
}

/// Reads and reports what follows `target`, which is no operator of a statement.
fn no_update(p: &mut Parser, target: std::ops::Range<usize>, advice: Option<Diagnostic>) {
    let is_on_line = !p.token(0).starts_line;
    let is_arithmetic = BINARY_OPERATORS.contains(p.current()) && !COMPARISONS.contains(p.current());
    if is_on_line && p.is_double_sign(0) {
        return assignment::postfix_increment(p, target);
    }
    if is_on_line && is_arithmetic && p.continues_with(1, K::Eq) {
        return assignment::lossy_update(p);
    }
    if p.text[usize::from(p.previous_end())..].trim_start_matches(' ').starts_with("//=") {
        let message =
            "`//` starts a comment, so Janus has no `//=`; the extended dialect divides exactly with `/=`";
        return p.report_first_on_line(Diagnostic::new(Code::Syntax, p.range_of(target), message));
    }
    if assignment::tuple_swap(p, target) {
        return;
    }
    let error = advice.unwrap_or_else(|| p.expectation("`+=`, `-=`, `^=` or `<=>`"));
    p.report_first_on_line(error);
    if !at_phrase_start(p) {
        skip_phrase(p);
    }
}

fn call(p: &mut Parser) {
    if p.spelling() == "external" && p.continues_with(1, K::Ident) && p.nth(2) == K::LParen {
        let message = "external procedures are not supported; write the procedure in Janus";
        p.report(Diagnostic::new(Code::Unsupported, p.token(0).range, message));
        return skip_phrase(p);
    }
    items::procedure_name(p);
    if p.at(K::LParen) {
        headers::check_list(p, "an argument list");
        arguments(p);
    } else {
        headers::check_missing_list(p, "a call");
    }
}

fn error(p: &mut Parser) {
    if p.at(K::LParen) {
        p.only_in(Dialect::Extended, "`error(\"text\")`");
        arguments(p);
    } else if p.at(K::Ident) && !p.at_update() {
        p.only_in(Dialect::Classic, "`error name`");
        p.bump();
    } else {
        p.unexpected(if p.dialect == Dialect::Classic { "a name for the error" } else { "`(`" });
    }
}
