//! `precedence`: an expression groups differently than it would in C.
//!
//! ```text
//! a || b && c      is, in the extended dialect,      (a || b) && c
//! ```

use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Dialect, Edit, SyntaxKind as K};

/// C's operators, from the loosest to the tightest.
const LEVELS_IN_C: [&[K]; 10] = [
    &[K::PipePipe],
    &[K::AmpAmp],
    &[K::Pipe],
    &[K::Caret],
    &[K::Amp],
    &[K::Eq, K::EqEq, K::NotEq],
    &[K::Less, K::Greater, K::LessEq, K::GreaterEq],
    &[K::Shl, K::Shr],
    &[K::Plus, K::Minus],
    &[K::Star, K::Slash, K::Percent],
];

pub(super) fn check(dialect: Dialect, outer: &ast::BinaryExpr) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let Some(outer_level) = level_in_c(outer) else { return warnings };
    for (position, operand) in outer.operands().enumerate() {
        let ast::Expr::Binary(inner) = operand else { continue };
        let Some(inner_level) = level_in_c(&inner) else { continue };
        let is_right = position == 1;
        if inner_level < outer_level || is_right && inner_level == outer_level {
            warnings.push(warning(dialect, &inner, outer));
        }
    }
    warnings
}

fn warning(dialect: Dialect, inner: &ast::BinaryExpr, outer: &ast::BinaryExpr) -> Diagnostic {
    let message = format!(
        "in the {dialect} dialect this `{}` applies before the `{}`, unlike in C; add parentheses",
        inner.operator().text(),
        outer.operator().text()
    );
    let range = inner.range();
    let edits = [Edit::insert(range.start(), "("), Edit::insert(range.end(), ")")];
    Diagnostic::new(Code::Precedence, range, message).with_fix("Add parentheses", edits)
}

fn level_in_c(operation: &ast::BinaryExpr) -> Option<usize> {
    LEVELS_IN_C.iter().position(|level| level.contains(&operation.operator()))
}
