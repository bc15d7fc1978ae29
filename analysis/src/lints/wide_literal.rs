//! `literal-range`: a literal of a core program is past the 32 bits of the paper's grammar.
//!
//! ```text
//! x += 4000000000
//! ```

use crate::{Expr, ExprKind, Int};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Dialect, Parse, SyntaxKind, TextRange, TextSize};

pub(super) fn check(parse: &Parse, expression: &Expr, warn: &mut impl FnMut(Diagnostic)) {
    let is_long = expression.range.len() >= TextSize::of("2147483648");
    if parse.dialect != Dialect::Core || !is_long || !matches!(expression.kind, ExprKind::Constant(_)) {
        return;
    }
    // The constant may have been wrapped, and its range may start with a `+`.
    let end = expression.range.end();
    let last = parse.syntax().covering_element(TextRange::new(end - TextSize::new(1), end));
    let Some(number) = last.as_token() else { return };
    let sign = number.parent_ancestors().nth(1).and_then(ast::UnaryExpr::cast);
    let is_negated = sign.is_some_and(|sign| sign.operator() == SyntaxKind::Minus);
    let largest = if is_negated { -i64::from(i32::MIN) } else { i64::from(i32::MAX) };
    if Int::parse(number.text()).is_some_and(|value| value > Int::from(largest)) {
        let message = "the paper's grammar has only 32-bit literals; other tools may refuse this one";
        warn(Diagnostic::new(Code::LiteralRange, number.text_range(), message));
    }
}
