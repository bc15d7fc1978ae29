//! Parameters. A size that is no literal is asserted before the body, so the inverse asserts it after.

use super::Inverter;
use crate::{Action, ExprKind, Label, Program, Type, VariableId};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{SyntaxKind, SyntaxToken, TextRange, Width, clauses};
use rustc_hash::FxHashSet;

pub(super) struct SizeCheck {
    label: Label,
    /// `a`, `a[0]` and so on: what has the size.
    row: String,
    size: ast::Expr,
}

impl Inverter<'_> {
    /// The size in `int a[n]` limits the inputs as `requires` does, but an `assert` does not. So a contract must
    /// now say it, or it would be wrong after a second inversion.
    pub(super) fn sizes_as_clauses(&mut self, procedure: &ast::Procedure) {
        let mut conditions = Vec::new();
        for parameter in procedure.param_list().iter().flat_map(ast::ParamList::params) {
            for (dimension, size) in parameter.sizes().enumerate() {
                if let (Some(name), Some(size)) = (parameter.name(), size)
                    && !matches!(size, ast::Expr::Literal(_))
                {
                    conditions.push(format!(
                        "size({name}{}) = {}",
                        "[0]".repeat(dimension),
                        on_one_line(&size)
                    ));
                }
            }
        }
        if conditions.is_empty() || !has_clause(procedure) {
            return;
        }
        let start = procedure.range().start();
        self.writer.copy_until(start);
        self.writer.push(&format!("{} requires {}", clauses::MARK, conditions.join(" && ")));
        self.writer.new_line(start);
    }

    /// Writes the parameters without the sizes that are asserted, and returns those.
    pub(super) fn parameters(&mut self, procedure: &ast::Procedure) -> Vec<SizeCheck> {
        let mut checks = Vec::new();
        for parameter in procedure.param_list().iter().flat_map(ast::ParamList::params) {
            let (assertions, ancilla_ends): (Vec<Label>, Vec<Label>) = self
                .origins
                .blocks(parameter.range())
                .into_iter()
                .partition(|&label| matches!(self.program.action(label), Action::Assert(_)));
            self.writer.copy_until(parameter.range().start());
            let start = self.writer.range_of(|_| {});
            checks.extend(self.parameter(&parameter, &assertions));
            let end = self.writer.range_of(|writer| writer.copy_until(parameter.range().end()));
            for label in ancilla_ends {
                self.writer.mark(self.program[label].mirror, start.cover(end));
            }
        }
        checks
    }

    fn parameter(&mut self, parameter: &ast::Decl, assertions: &[Label]) -> Vec<SizeCheck> {
        let mut checks = Vec::new();
        let (Some(name), Some(variable)) = (parameter.name(), self.origins.variable(parameter)) else {
            return checks;
        };
        for &label in assertions {
            let Some((dimension, asserted)) = self.asserted_size(label) else { continue };
            let Some(size) = parameter.sizes().flatten().find(|size| size.range().contains_range(asserted))
            else {
                continue;
            };
            let row = format!("{name}{}", "[0]".repeat(dimension));
            // The size of `int[n] a, b` has been left out already.
            if !parameter.range().contains_range(size.range()) {
                checks.push(SizeCheck { label, row, size });
                continue;
            }
            self.writer.leave_out(size.range());
            if checks.is_empty() && self.must_keep_rank(variable) {
                self.writer.push(&format!("size({row})"));
            }
            checks.push(SizeCheck { label, row, size });
        }
        checks
    }

    /// The dimension that a size's assertion is about, and the text of that size.
    fn asserted_size(&self, assertion: Label) -> Option<(usize, TextRange)> {
        let Action::Assert(comparison) = self.program.action(assertion) else { return None };
        let (_, [actual, size]) = comparison.as_binary()?;
        Some((actual.children().len(), size.range))
    }

    /// Without any size a parameter takes any rank. Where a call may pass the wrong one, the parameter keeps a
    /// size that always holds, so that the call still fails.
    fn must_keep_rank(&self, parameter: VariableId) -> bool {
        let Type::Array { sizes, .. } = &self.program[parameter].ty else { return false };
        sizes.iter().all(Option::is_none)
            && self.given_any_rank.get_or_init(|| given_any_rank(self.program)).contains(&parameter)
    }

    pub(super) fn size_check(&mut self, check: &SizeCheck) {
        let cast = if self.compares_exactly(check.label) { "" } else { "(i64) " };
        let is_bracketed = binds_no_tighter_than_equals(&check.size);
        self.mirror(Some(check.label), |writer| {
            writer.push(&format!("assert {cast}size({}) = ", check.row));
            if is_bracketed {
                writer.push("(");
            }
            writer.copy(check.size.range());
            if is_bracketed {
                writer.push(")");
            }
        });
    }

    /// A parameter's size is compared exactly, but in `size(a) = n` the left side wraps to the width of `n`.
    fn compares_exactly(&self, assertion: Label) -> bool {
        let Action::Assert(comparison) = self.program.action(assertion) else { return true };
        let ExprKind::Binary(_, sides) = &comparison.kind else { return true };
        match sides[1].width {
            Width::Unbounded => self.program.ints == Width::Unbounded,
            Width::Signed(bits) | Width::Unsigned(bits) => bits >= 32,
        }
    }
}

/// Above the procedure or within it.
fn has_clause(procedure: &ast::Procedure) -> bool {
    let before = std::iter::successors(procedure.syntax().first_token(), SyntaxToken::prev_token).skip(1);
    let above = before.take_while(|token| token.kind().is_trivia());
    let within = procedure.syntax().descendants_with_tokens().filter_map(|element| element.into_token());
    above.chain(within).any(|token| clauses::statement(token.text()).is_some())
}

/// As the right side of a `=`.
fn on_one_line(size: &ast::Expr) -> String {
    let tokens = size.syntax().descendants_with_tokens().filter_map(|element| element.into_token());
    let words: Vec<String> =
        tokens.filter(|token| !token.kind().is_trivia()).map(|token| token.to_string()).collect();
    if words.len() == 1 { words.concat() } else { format!("({})", words.join(" ")) }
}

fn binds_no_tighter_than_equals(expression: &ast::Expr) -> bool {
    const ARITHMETIC: [SyntaxKind; 5] =
        [SyntaxKind::Plus, SyntaxKind::Minus, SyntaxKind::Star, SyntaxKind::Slash, SyntaxKind::Percent];
    expression.is_compound()
        && !matches!(expression, ast::Expr::Binary(binary) if ARITHMETIC.contains(&binary.operator()))
}

fn given_any_rank(program: &Program) -> FxHashSet<VariableId> {
    let mut parameters = FxHashSet::default();
    for (callee, arguments) in program.calls() {
        for (argument, &parameter) in arguments.iter().zip(&program[callee].parameters) {
            if let Some(place) = argument.reference()
                && matches!(program[place.variable].ty, Type::Array { any_rank: true, .. })
            {
                parameters.insert(parameter);
            }
        }
    }
    parameters
}
