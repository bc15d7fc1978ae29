//! `contradiction`: a `fi` assertion cannot agree with a test that the branch leaves untouched.
//!
//! ```text
//! if x > 0 then
//!     y += 1
//! fi x <= 0
//! ```

use super::changes::{Changes, Scope};
use super::warning_at;
use crate::{Compound, Expr, ExprKind, Unary};
use janus_syntax::{Code, Diagnostic};
use std::cmp::Ordering;

/// `then` and `otherwise` are the changes of the two branches.
pub(super) fn check(scope: &Scope, parts: &Compound, [then, otherwise]: [&Changes; 2]) -> Option<Diagnostic> {
    let [test, assertion] = scope.conditions(parts)?;
    let program = scope.program;
    let is_untouched = !scope.affects(then, test) && !scope.affects(otherwise, test);
    for (branch, truth, statements, changes) in
        [("then", true, &parts.first, then), ("else", false, &parts.second, otherwise)]
    {
        // `if x = 0 then x += 1 fi x != 0` is a way of saying that the omitted branch is never taken.
        let is_meant = is_untouched || !statements.is_empty();
        if !is_meant || changes.fails || scope.affects(changes, test) {
            continue;
        }
        let [mut before, mut after] = [test, assertion].map(Comparison::of);
        if !truth {
            (before, after) = (before.negated(), after.negated());
        }
        if before.excludes(&after) {
            let message = format!(
                "this must be {truth} after the `{branch}` branch, but it cannot be: the test {} was {truth}, \
                 and the branch changes nothing in it",
                program.quote(program.range(parts.opening))
            );
            let warning = warning_at(program, Code::Contradiction, parts.closing, message);
            return Some(warning.with_related(program.range(parts.opening), "the test"));
        }
    }
    None
}

/// A condition as `left` compared with `right`, or with zero.
struct Comparison<'a> {
    left: &'a Expr,
    right: Option<&'a Expr>,
    /// Whether it holds when `left` is less, equal and greater.
    outcomes: [bool; 3],
}

impl<'a> Comparison<'a> {
    fn of(condition: &'a Expr) -> Self {
        if let ExprKind::Unary(Unary::Not, operand) = &condition.kind {
            return Comparison::of(operand).negated();
        }
        if let Some((operator, [left, right])) = condition.as_binary()
            && let Some(outcomes) = operator.outcomes()
        {
            return Comparison { left, right: Some(right), outcomes };
        }
        Comparison { left: condition, right: None, outcomes: [true, false, true] }
    }

    fn negated(self) -> Self {
        Comparison { outcomes: self.outcomes.map(|holds| !holds), ..self }
    }

    fn holds(&self, order: Ordering) -> bool {
        let [if_less, if_equal, if_greater] = self.outcomes;
        match order {
            Ordering::Less => if_less,
            Ordering::Equal => if_equal,
            Ordering::Greater => if_greater,
        }
    }

    fn constant_bound(&self) -> Option<i128> {
        match self.right {
            Some(right) => right.constant()?.small().map(i128::from),
            None => Some(0),
        }
    }

    /// Whether no store makes both true.
    fn excludes(&self, other: &Comparison) -> bool {
        if self.left.constant().is_some() || !self.left.same(other.left) {
            return false;
        }
        if let (Some(p), Some(q)) = (self.constant_bound(), other.constant_bound()) {
            // Any other value of `left` compares with both bounds as one of these does.
            let samples = [p - 1, p, p + 1, q - 1, q, q + 1];
            return !samples.iter().any(|left| self.holds(left.cmp(&p)) && other.holds(left.cmp(&q)));
        }
        let (Some(p), Some(q)) = (self.right, other.right) else { return false };
        let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        p.same(q) && !orders.into_iter().any(|order| self.holds(order) && other.holds(order))
    }
}
