//! Moves a declaration that follows a statement of `main` up to the others.
//!
//! ```text
//! int x             int x
//! x += 1      →     int y = 2
//! int y = 2         x += 1
//! ```
//!
//! A value that depends on the statements above would change on the way, so it stays behind as `y += value`.

use super::declare_variable::declare_in_main;
use crate::ide::Document;
use janus_analysis::{Access, ProcedureId, Role, Symbol, VariableKind};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Edit, Fix, SyntaxKind, TextRange, TextSize, with_comments};
use rustc_hash::FxHashSet;

/// `range` is that of the declaration.
pub(super) fn fix(document: &Document, range: TextRange) -> Option<Fix> {
    let main = document.program().procedure_at(range.start())?;
    if document.program()[main].role() != Role::Main {
        return None;
    }
    let declaration = ast::Decl::cast(document.token_at(range.start())?.parent()?)?;
    let statement = declaration.syntax().parent().and_then(ast::Stmt::cast)?;
    let is_nested = statement.syntax().ancestors().skip(1).find_map(ast::Stmt::cast).is_some();
    // In a loop, the statements below come before it too.
    let earlier_end = if is_nested { document.program()[main].range.end() } else { range.start() };

    let (line, removal) = if !depends_on_statements(document, main, range, earlier_end) {
        whole(document, &statement)
    } else if !is_nested && declaration.range() == statement.range() {
        without_value(document, &declaration)?
    } else {
        return None;
    };
    let edits = vec![declare_in_main(document, main, &line, range.start())?, removal];
    Some(Fix { title: format!("Move the declaration of `{}` up", declaration.name()?), edits })
}

/// Whether the declaration reads a local, or a variable that may change before `earlier_end`.
fn depends_on_statements(
    document: &Document,
    main: ProcedureId,
    declaration: TextRange,
    earlier_end: TextSize,
) -> bool {
    let program = document.program();
    let earlier = document.occurrences_in(TextRange::new(program[main].range.start(), earlier_end));
    let changed: FxHashSet<Symbol> =
        earlier.iter().filter(|name| name.access == Access::Write).map(|name| name.symbol).collect();
    let mut reads = document.occurrences_in(declaration).iter().filter(|name| name.access == Access::Read);
    reads.any(|name| {
        changed.contains(&name.symbol)
            || matches!(name.symbol, Symbol::Variable(id) if program[id].kind != VariableKind::Global)
    })
}

/// The statement with its comments, and the edit that takes it out with the space before it.
fn whole(document: &Document, statement: &ast::Stmt) -> (String, Edit) {
    let (text, extent) = (document.text(), with_comments(statement));
    let previous_end = TextSize::of(text[..usize::from(extent.start())].trim_end());
    let rest_of_line = TextRange::new(extent.end(), document.line_at(extent.end()).end());
    let removed = if text[rest_of_line].trim().is_empty() {
        extent.cover_offset(previous_end)
    } else {
        extent.cover_offset(rest_of_line.end() - TextSize::of(text[rest_of_line].trim_start()))
    };
    (text[extent].to_owned(), Edit::replace(removed, ""))
}

/// `int y`, and the edit that makes `y += value` of `int y = value`.
fn without_value(document: &Document, declaration: &ast::Decl) -> Option<(String, Edit)> {
    let (keyword, name) = (declaration.type_keyword()?, declaration.name()?);
    if declaration.sizes().next().is_some()
        || matches!(keyword.kind(), SyntaxKind::StackKw | SyntaxKind::TypeName)
    {
        return None;
    }
    let head = keyword.text_range().cover(declaration.token(SyntaxKind::Eq)?.text_range());
    let line = document.text()[keyword.text_range().cover(name.text_range())].to_owned();
    Some((line, Edit::replace(head, format!("{name} +="))))
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::testing::{check_action, check_not_offered};
    use expect_test::expect;

    #[test]
    fn it_moves_with_its_comments() {
        check_action(
            "procedure main()\n    int x // first\n    x += 1 // step\n    // Above.\n    $0int y = 2 // after\n    y += x\n",
            "Move",
            expect![[r#"
                procedure main()
                    int x // first
                    // Above.
                    int y = 2 // after
                    x += 1 // step
                    y += x
            "#]],
        );
        check_action(
            "procedure main() skip $0int y y += 1",
            "Move",
            expect![[r#"
            procedure main() int y
            skip y += 1"#]],
        );
        check_action(
            "procedure main()\n    int x\n    if x then\n        $0stack s\n        push(1, s)\n    fi x\n",
            "Move",
            expect![[r#"
                procedure main()
                    int x
                    stack s
                    if x then
                        push(1, s)
                    fi x
            "#]],
        );
    }

    #[test]
    fn a_value_that_depends_on_the_statements_above_stays_behind() {
        check_action(
            "procedure main()\n    int x\n    x += 1\n    $0int y = x * 2\n",
            "Move",
            expect![[r#"
            procedure main()
                int x
                int y
                x += 1
                y += x * 2
        "#]],
        );
        check_not_offered("procedure main() int n = 1 n += 1 $0int a[n]", "Move");
        check_not_offered("procedure main() int n iterate int i = 0 to 2 $0int y = n n += 1 end", "Move");
    }

    #[test]
    fn only_main_has_such_declarations() {
        check_not_offered("procedure p() skip $0int y", "Move");
    }
}
