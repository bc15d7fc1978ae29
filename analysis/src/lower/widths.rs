//! The widths of expressions. One that is made of literals has none of its own, and takes that of its context.

use crate::operators::Family;
use crate::{Expr, ExprKind, Unary};
use janus_syntax::{TextRange, Width};

/// An expression whose context is not known yet.
pub(super) struct Inferred {
    pub kind: ExprKind,
    pub own_width: Option<Width>,
    pub range: TextRange,
}

impl Inferred {
    pub(super) fn invalid(range: TextRange) -> Inferred {
        Inferred { kind: ExprKind::Invalid, own_width: None, range }
    }

    /// An operand that gets its width later, when the expression around it does.
    pub(super) fn unsettled(self) -> Expr {
        Expr { kind: self.kind, width: self.own_width.unwrap_or(Width::Unbounded), range: self.range }
    }

    pub(super) fn settle(self, context: Width) -> Expr {
        let takes_width = self.own_width.is_none() && context != Width::Unbounded;
        let mut expression = self.unsettled();
        if takes_width {
            give_width(&mut expression, context);
        }
        expression
    }
}

/// Operands of different widths are combined exactly.
pub(super) fn shared_width(left: &Inferred, right: &Inferred) -> Option<Width> {
    match (left.own_width, right.own_width) {
        (Some(a), Some(b)) if a != b => Some(Width::Unbounded),
        (a, b) => a.or(b),
    }
}

fn give_width(expression: &mut Expr, width: Width) {
    expression.width = width;
    match &mut expression.kind {
        ExprKind::Constant(value) => *value = value.clone().wrap(width),
        ExprKind::Unary(Unary::Negate | Unary::Complement, operand) => give_width(operand, width),
        ExprKind::Binary(operator, operands) | ExprKind::ShortCircuit(operator, operands) => {
            let [left, right] = &mut **operands;
            match operator.family() {
                Family::Arithmetic => {
                    give_width(left, width);
                    give_width(right, width);
                }
                Family::Counting => give_width(left, width),
                Family::Logical | Family::Comparison(_) => {}
            }
        }
        ExprKind::Choose(parts) => {
            give_width(&mut parts[1], width);
            give_width(&mut parts[2], width);
        }
        ExprKind::Unary(Unary::Not | Unary::Cast, _)
        | ExprKind::Load(_)
        | ExprKind::Query(..)
        | ExprKind::Invalid => {}
    }
}
