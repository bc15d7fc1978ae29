//! `precedence`: an expression groups differently than it would in C.
//!
//! ```text
//! a || b && c      is, in the extended dialect,      (a || b) && c
//! ```

use crate::{Binary, Expr};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Edit, Parse};

pub(super) fn check(parse: &Parse, expression: &Expr, warn: &mut impl FnMut(Diagnostic)) {
    let Some((_, [left, right])) = expression.as_binary() else { return };
    let Some(outer) = level_in_c(expression) else { return };
    // An operand in brackets does not reach the end of the expression.
    if left.range.start() == expression.range.start()
        && level_in_c(left).is_some_and(|inner| inner < outer)
        && let Some(warning) = warning(parse, left)
    {
        warn(warning);
    }
    if right.range.end() == expression.range.end()
        && level_in_c(right).is_some_and(|inner| inner <= outer)
        && let Some(warning) = warning(parse, right)
    {
        warn(warning);
    }
}

/// Nothing if the outer operator is not in the text, as in the conditions that an `iterate` stands for.
fn warning(parse: &Parse, operand: &Expr) -> Option<Diagnostic> {
    let range = operand.range;
    let inner = ast::BinaryExpr::cast(parse.syntax().covering_element(range).into_node()?)?;
    let outer = ast::BinaryExpr::cast(inner.syntax().parent()?)?;
    let message = format!(
        "in the {} dialect this `{}` applies before the `{}`, unlike in C; add parentheses",
        parse.dialect,
        inner.operator().text(),
        outer.operator().text()
    );
    let edits = [Edit::insert(range.start(), "("), Edit::insert(range.end(), ")")];
    Some(Diagnostic::new(Code::Precedence, range, message).with_fix("Add parentheses", edits))
}

/// How tightly C binds the expression's operator.
fn level_in_c(expression: &Expr) -> Option<u8> {
    let (operator, _) = expression.as_binary()?;
    match operator {
        Binary::Or => Some(1),
        Binary::And => Some(2),
        Binary::BitOr => Some(3),
        Binary::Xor => Some(4),
        Binary::BitAnd => Some(5),
        Binary::Equal | Binary::NotEqual => Some(6),
        Binary::Less | Binary::LessOrEqual | Binary::Greater | Binary::GreaterOrEqual => Some(7),
        Binary::ShiftLeft | Binary::ShiftRight | Binary::ShiftRightLogical => Some(8),
        Binary::Add | Binary::Subtract => Some(9),
        Binary::Multiply | Binary::Divide | Binary::Remainder => Some(10),
        Binary::Power | Binary::FixedMultiply => None,
    }
}
