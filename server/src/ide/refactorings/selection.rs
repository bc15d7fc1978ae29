//! The statements that a refactoring works on.

use crate::ide::Document;
use janus_analysis::{Access, Occurrence, Symbol, VariableKind};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{TextRange, TextSize};

/// Whole statements of one block. Each variable that begins or ends among them does both.
pub(super) struct Selection {
    pub statements: Vec<ast::Stmt>,
    pub range: TextRange,
}

impl Selection {
    pub(super) fn of(document: &Document, selected: TextRange) -> Option<Selection> {
        let start = selected.end() - TextSize::of(document.text()[selected].trim_start());
        let last_token = document.code_before(selected.end())?;
        if last_token.text_range().end() <= start {
            return None;
        }
        let is_selected = |statement: &ast::Stmt| selected.contains_range(statement.range());
        let last = last_token.parent_ancestors().filter_map(ast::Stmt::cast).filter(is_selected).last()?;
        let block = ast::Block::cast(last.syntax().parent()?)?;
        let statements: Vec<ast::Stmt> = block.statements().filter(is_selected).collect();
        let range = statements.first()?.range().cover(last.range());

        let cuts_a_statement =
            document.code_before(range.start()).is_some_and(|code| code.text_range().end() > start);
        let cuts_a_scope =
            document.occurrences_in(range).iter().any(|name| cuts_scope(document, name, range));
        // A copy of a `#define` would define its name twice.
        let has_define = document.program().defines().iter().any(|define| range.contains_range(define.range));
        if cuts_a_statement || cuts_a_scope || has_define {
            return None;
        }
        Some(Selection { statements, range })
    }
}

fn cuts_scope(document: &Document, name: &Occurrence, selection: TextRange) -> bool {
    let Symbol::Variable(id) = name.symbol else { return false };
    let variable = &document.program()[id];
    match name.access {
        Access::Declare => variable.kind != VariableKind::Local || variable.scope.end() > selection.end(),
        Access::Delocal => !selection.contains_range(variable.range),
        Access::Read | Access::Write | Access::Call | Access::Uncall => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::testing::titles;

    #[test]
    fn a_selection_that_cuts_a_statement_or_a_scope_has_no_refactoring() {
        for text in [
            "if x then $0y += 1 fi x z += 1$0",
            "x += $01 y += 1$0",
            "procedure p() $0local int t skip$0 delocal int t",
            "procedure p() local int t $0delocal int t local int t$0 delocal int t",
            "procedure p(int x) $0ancilla int t = x$0 x += t x -= t",
            "procedure main() $0int x x += 1$0",
            "procedure main() $0ancilla int x skip$0",
        ] {
            assert_eq!(titles(text), [""; 0], "{text}");
        }
    }

    #[test]
    fn an_ancilla_may_end_where_the_selection_does() {
        let text = "procedure p(int x) local int a $0ancilla int t = a x += t$0 delocal int a";
        assert_eq!(titles(text), ["Invert the selection", "Extract a procedure"]);
    }
}
