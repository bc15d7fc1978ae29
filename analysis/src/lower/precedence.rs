//! Warns where an expression groups differently than it would in C.

use super::*;
use SyntaxKind::*;
use janus_syntax::Edit;

impl Lowerer<'_> {
    pub(super) fn check_grouping(&mut self, outer: &ast::BinaryExpr, operands: [&Option<ast::Expr>; 2]) {
        for (is_right, operand) in [false, true].into_iter().zip(operands) {
            let Some(ast::Expr::Binary(inner)) = operand else { continue };
            let (Some(first), Some(second)) =
                (c_precedence(inner.operator()), c_precedence(outer.operator()))
            else {
                continue;
            };
            if first < second || is_right && first == second {
                let (first, second, range) =
                    (inner.operator().text(), outer.operator().text(), inner.range());
                let message = format!(
                    "in the {} dialect this `{first}` applies before the `{second}`, unlike in C; add parentheses",
                    self.dialect
                );
                let edits = [Edit::insert(range.start(), "("), Edit::insert(range.end(), ")")];
                self.report(
                    Diagnostic::new(Code::Precedence, range, message).with_fix("Add parentheses", edits),
                );
            }
        }
    }
}

fn c_precedence(operator: SyntaxKind) -> Option<usize> {
    let levels: [&[SyntaxKind]; 10] = [
        &[PipePipe],
        &[AmpAmp],
        &[Pipe],
        &[Caret],
        &[Amp],
        &[Eq, EqEq, NotEq],
        &[Less, Greater, LessEq, GreaterEq],
        &[Shl, Shr],
        &[Plus, Minus],
        &[Star, Slash, Percent],
    ];
    levels.iter().position(|level| level.contains(&operator))
}
