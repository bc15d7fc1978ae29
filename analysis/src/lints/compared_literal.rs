//! `literal-range`: a literal wraps to the width of what it is compared with.
//!
//! ```text
//! u8 x
//! assert x < 256      compares with 0
//! ```

use crate::{Expr, ExprKind, Int, Program};
use janus_syntax::{Code, Diagnostic, Parse, SyntaxKind};

pub(super) fn check(program: &Program, parse: &Parse, expression: &Expr, warn: &mut impl FnMut(Diagnostic)) {
    let Some((operator, sides)) = expression.as_binary() else { return };
    if operator.outcomes().is_none() {
        return;
    }
    // The conditions that an `iterate` stands for are not in the text.
    let is_written = || parse.syntax().covering_element(expression.range).kind() == SyntaxKind::BinaryExpr;
    for side in sides {
        if let ExprKind::Constant(wrapped) = &side.kind
            && side.width != program.ints
            && Int::parse(&program.source[side.range]).is_some_and(|literal| literal != *wrapped)
            && is_written()
        {
            let message = format!("this does not fit `{}`, so it is compared as {wrapped}", side.width);
            warn(Diagnostic::new(Code::LiteralRange, side.range, message));
        }
    }
}
