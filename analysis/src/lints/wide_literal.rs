//! `literal-range`: a literal of a core program is past the 32 bits of the paper's grammar.
//!
//! ```text
//! x += 4000000000
//! ```

use crate::Int;
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Dialect, SyntaxKind};

pub(super) fn check(dialect: Dialect, literal: &ast::Literal) -> Option<Diagnostic> {
    if dialect != Dialect::Core {
        return None;
    }
    let sign = literal.syntax().parent().and_then(ast::UnaryExpr::cast);
    let is_negated = sign.is_some_and(|sign| sign.operator() == SyntaxKind::Minus);
    let largest = if is_negated { -i64::from(i32::MIN) } else { i64::from(i32::MAX) };
    if Int::parse(&literal.syntax().to_string())? <= Int::from(largest) {
        return None;
    }
    let message = "the paper's grammar has only 32-bit literals; other tools may refuse this one";
    Some(Diagnostic::new(Code::LiteralRange, literal.range(), message))
}
