//! `iterate i = a by s to b` becomes `iterate i = b by -s to a`.
//!
//! Between two rounds, the counter of that text is the inverse body's less `s`; within a round they are equal.
//! So the two agree even where the body changes `a`, `s`, `b` or the counter.

use super::Inverter;
use crate::{Action, Label};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{SyntaxKind, TextRange, Width};

/// The blocks that an `iterate` adds to its body, in the inverse body.
struct InverseBlocks {
    local: Label,
    from: Label,
    advance: Label,
    until: Label,
    delocal: Label,
}

impl Inverter<'_> {
    pub(super) fn iterate(&mut self, iterate: &ast::IterateStmt) {
        let keywords = [SyntaxKind::IterateKw, SyntaxKind::ToKw, SyntaxKind::EndKw];
        let [Some(keyword), Some(to), Some(end)] = keywords.map(|kind| iterate.token(kind)) else { return };
        let (Some(counter), Some(last)) = (iterate.counter(), iterate.last()) else { return };
        let Some(blocks) = self.inverse_blocks(&counter) else { return };

        let head = self.writer.range_of(|writer| writer.copy_until(keyword.text_range().end()));
        let first_value = self.writer.range_of(|writer| {
            match counter.value() {
                Some(first) => writer.leave_out(first.range()),
                None => writer.replace(TextRange::empty(counter.range().end()), " = "),
            }
            writer.copy(last.range());
        });
        self.negated_step(iterate, &counter, blocks.advance);
        self.writer.copy_until(to.text_range().start());
        let last_value = self.writer.range_of(|writer| {
            writer.leave_out(last.range());
            match counter.value() {
                Some(first) => writer.copy(first.range()),
                None => writer.push("0"),
            }
        });
        if let Some(body) = iterate.body() {
            self.block(&body);
        }
        self.writer.copy_until(end.text_range().start());
        let tail = self.writer.range_of(|writer| writer.copy_until(end.text_range().end()));

        self.writer.mark(blocks.local, head);
        self.writer.mark(blocks.from, first_value);
        self.writer.mark(blocks.until, last_value);
        self.writer.mark(blocks.advance, tail);
        self.writer.mark(blocks.delocal, tail);
    }

    fn inverse_blocks(&self, counter: &ast::Decl) -> Option<InverseBlocks> {
        let program = self.program;
        let local = program[self.origins.closing(counter)?].mirror;
        let delocal = program[self.origins.opening(counter)?].mirror;
        let from = program[program[local].exits[0]].to;
        let until = program[from].partner;
        let [_, into_round] = program[until].exits;
        Some(InverseBlocks { local, from, advance: program[into_round].to, until, delocal })
    }

    fn negated_step(&mut self, iterate: &ast::IterateStmt, counter: &ast::Decl, advance: Label) {
        let Some(step) = iterate.step() else { return self.writer.push(" by -1") };
        let clause = TextRange::new(counter.range().end(), step.range().end());
        if self.program.source[clause].split_whitespace().eq(["by", "-1"]) {
            return self.writer.replace(clause, "");
        }
        self.writer.leave_out(step.range());
        if !self.negates_exactly(advance) {
            let counter_type = counter.type_text();
            self.writer.push(&format!("-({counter_type}) "));
        } else if let ast::Expr::Unary(unary) = &step
            && let Some(minus) = unary.token(SyntaxKind::Minus)
        {
            let rest = TextRange::new(minus.text_range().end(), step.range().end());
            return self.writer.copy(bracketed_sum(unary).unwrap_or(rest));
        } else {
            self.writer.push("-");
        }
        if step.is_compound() {
            self.writer.push("(");
            self.writer.copy(step.range());
            self.writer.push(")");
        } else {
            self.writer.copy(step.range());
        }
    }

    /// `-s` wraps to the width of `s`. That does no harm only if the counter has no more bits than that.
    fn negates_exactly(&self, advance: Label) -> bool {
        let Action::Update { target, value: step, .. } = self.program.action(advance) else { return true };
        bits(step.width) >= bits(self.program[target.variable].ty.width())
    }
}

fn bits(width: Width) -> u8 {
    match width {
        Width::Signed(bits) | Width::Unsigned(bits) => bits,
        Width::Unbounded => u8::MAX,
    }
}

/// The `a + b` of `-(a + b)`, unless a comment would be lost with the brackets.
fn bracketed_sum(negation: &ast::UnaryExpr) -> Option<TextRange> {
    let ast::Expr::Paren(brackets) = negation.operand()? else { return None };
    let ast::Expr::Binary(inner) = brackets.inner()? else { return None };
    if negation.token(SyntaxKind::Comment).is_some() || brackets.token(SyntaxKind::Comment).is_some() {
        return None;
    }
    Some(inner.range())
}
