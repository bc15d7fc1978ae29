//! Adds the inverse of some statements after them.
//!
//! ```text
//! t += x * x      →     t += x * x
//!                       t -= x * x
//! ```

use super::selection::Selection;
use crate::ide::Document;
use janus_analysis::{Access, Symbol, invert_statements};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Edit, Fix, line_ending};

pub(super) fn refactoring(document: &Document, selection: &Selection) -> Option<Fix> {
    if selection.statements.iter().any(|statement| outlasts(document, statement, selection)) {
        return None;
    }
    let inverse = invert_statements(&document.analysis, &selection.statements).ok()?;
    let (newline, indentation) =
        (line_ending(document.text()), document.indentation(selection.range.start()));
    let edit = Edit::insert(inverse.range.end(), format!("{newline}{indentation}{}", inverse.text));
    Some(Fix { title: "Add the uncompute of the selection".to_owned(), edits: vec![edit] })
}

/// An `ancilla` that no `delocal` of the selection ends would last through the added statements.
fn outlasts(document: &Document, statement: &ast::Stmt, selection: &Selection) -> bool {
    if !matches!(statement, ast::Stmt::Decl(_)) {
        return false;
    }
    let declared = document
        .occurrences_in(statement.range())
        .iter()
        .find(|name| name.access == Access::Declare)
        .map(|name| name.symbol);
    let Some(Symbol::Variable(ancilla)) = declared else { return true };
    document.program()[ancilla].scope.end() == selection.range.end()
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::testing::{check_action, check_not_offered};
    use expect_test::expect;

    #[test]
    fn the_inverse_follows_the_selection() {
        check_action(
            "procedure p(int x, int y, stack s)\n    $0x += y // add\n    push(y, s)$0\n    skip\n",
            "Add the uncompute",
            expect![[r#"
                procedure p(int x, int y, stack s)
                    x += y // add
                    push(y, s)
                    pop(y, s)
                    x -= y // add
                    skip
            "#]],
        );
    }

    #[test]
    fn an_ancilla_must_have_ended() {
        check_not_offered("procedure p(int x) $0x += 1 ancilla int t = 1 x += t$0", "Add the uncompute");
        check_action(
            "procedure p(int x)\n    $0local int a\n    ancilla int t = a\n    x += t\n    delocal int a$0\n",
            "Add the uncompute",
            expect![[r#"
                procedure p(int x)
                    local int a
                    ancilla int t = a
                    x += t
                    delocal int a
                    local int a
                    local int t = a
                    x -= t
                    delocal int t = a
                    delocal int a
            "#]],
        );
    }
}
