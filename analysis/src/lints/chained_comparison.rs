//! `misleading`: comparisons are chained as in mathematics or Python.
//!
//! ```text
//! 0 < x < 3      is      (0 < x) < 3, which always holds
//! ```

use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Code, Diagnostic, Edit, SyntaxKind as K};

pub(super) fn check(outer: &ast::BinaryExpr) -> Option<Diagnostic> {
    let first = previous_link(outer)?;
    let parent = outer.syntax().parent().and_then(ast::BinaryExpr::cast);
    // A longer chain is reported once, as a whole.
    if parent.as_ref().and_then(previous_link).as_ref() == Some(outer) {
        return None;
    }
    let mut edits = Vec::new();
    for link in std::iter::successors(Some(first), previous_link) {
        let middle = link.operands().nth(1)?;
        edits.insert(0, Edit::insert(middle.range().end(), format!(" && {}", middle.syntax())));
    }
    let range = outer.range();
    if parent.is_some() {
        edits.insert(0, Edit::insert(range.start(), "("));
        edits.push(Edit::insert(range.end(), ")"));
    }
    let message = format!(
        "comparisons do not chain: the last `{}` compares the truth value of what is before it; join them with `&&`",
        outer.operator().text()
    );
    Some(Diagnostic::new(Code::Misleading, range, message).with_fix("Join the comparisons with `&&`", edits))
}

/// The left operand, if both are comparisons of order, or both equations. `x < 3 = flag` is meant as it is read.
fn previous_link(comparison: &ast::BinaryExpr) -> Option<ast::BinaryExpr> {
    const KINDS: [&[K]; 2] = [&[K::Less, K::LessEq, K::Greater, K::GreaterEq], &[K::Eq, K::EqEq]];
    let kind = KINDS.iter().find(|kind| kind.contains(&comparison.operator()))?;
    let ast::Expr::Binary(left) = comparison.operands().next()? else { return None };
    if kind.contains(&left.operator()) { Some(left) } else { None }
}
