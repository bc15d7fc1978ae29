//! Declares an undeclared variable: as a global in classic, at the start of `main`, or else as a local.
//!
//! ```text
//! procedure main()          procedure main()
//!     int x                     int x
//!     push(x, s)       →        stack s
//!                               push(x, s)
//! ```
//!
//! The size of an array, and the final value of a local that changes, are left as holes.

use super::undeclared::Undeclared;
use crate::ide::Document;
use janus_analysis::{ProcedureId, Role};
use janus_syntax::ast::{self, AstNode};
use janus_syntax::{Dialect, Edit, Fix, TextSize, line_ending};

pub(super) fn fix(document: &Document, variable: &Undeclared) -> Option<Fix> {
    let declaration = variable.declaration(document);
    if document.program().dialect == Dialect::Classic {
        return global(document, declaration.strip_prefix("int ")?);
    }
    if document.program()[variable.owner].role() == Role::Main {
        let first_use = variable.uses.first()?.range().start();
        let edit = declare_in_main(document, variable.owner, &declaration, first_use)?;
        return Some(Fix { title: format!("Declare `{declaration}`"), edits: vec![edit] });
    }
    local(document, variable, &declaration)
}

fn global(document: &Document, declaration: &str) -> Option<Fix> {
    let (program, text) = (document.program(), document.text());
    let edit = match document.analysis.parse.file().globals().last() {
        Some(last) => Edit::line_after(text, last.range().end(), last.range().start(), declaration),
        None => {
            let (first, newline) = (program[program.procedures().next()?].range, line_ending(text));
            Edit::insert(first.start(), format!("{declaration}{newline}{newline}"))
        }
    };
    Some(Fix { title: format!("Declare the global `{declaration}`"), edits: vec![edit] })
}

/// Adds a line after the declarations of `main` that end before `first_use`.
pub(super) fn declare_in_main(
    document: &Document,
    main: ProcedureId,
    line: &str,
    first_use: TextSize,
) -> Option<Edit> {
    let body = document.procedure_node(main)?.body()?;
    let is_earlier_declaration = |statement: &ast::Stmt| {
        matches!(statement, ast::Stmt::Decl(_)) && statement.range().end() <= first_use
    };
    match body.statements().take_while(is_earlier_declaration).last() {
        Some(last) => Some(Edit::line_after(document.text(), last.range().end(), last.range().start(), line)),
        None => first_line(document, &body, line),
    }
}

fn local(document: &Document, variable: &Undeclared, declaration: &str) -> Option<Fix> {
    let body = document.procedure_node(variable.owner)?.body()?;
    let final_value = if variable.may_change() { " = " } else { "" };
    let delocal = format!("delocal {declaration}{final_value}");
    let edits = vec![
        first_line(document, &body, &format!("local {declaration}"))?,
        Edit::line_after(document.text(), body.range().end(), body.range().start(), &delocal),
    ];
    Some(Fix { title: format!("Declare the local `{declaration}`"), edits })
}

/// The line goes above the comments of the first statement.
fn first_line(document: &Document, body: &ast::Block, line: &str) -> Option<Edit> {
    let start = janus_syntax::with_comments(&body.statements().next()?).start();
    let (newline, indentation) = (line_ending(document.text()), document.indentation(start));
    Some(Edit::insert(start, format!("{line}{newline}{indentation}")))
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::testing::{check_action, titles};
    use expect_test::expect;

    #[test]
    fn in_main_it_joins_the_declarations() {
        check_action(
            "procedure main()\n    int x\n    push(x, $0s)\n",
            "Declare",
            expect![[r#"
            procedure main()
                int x
                stack s
                push(x, s)
        "#]],
        );
        check_action(
            "procedure main()\n    // Counts.\n    $0x += 1\n",
            "Declare",
            expect![[r#"
            procedure main()
                int x
                // Counts.
                x += 1
        "#]],
        );
        check_action(
            "procedure main()\n    int x\n    int y = n\n    x += $0n\n",
            "Declare",
            expect![[r#"
            procedure main()
                int x
                int n
                int y = n
                x += n
        "#]],
        );
    }

    #[test]
    fn the_size_of_an_array_is_a_hole_unless_a_use_demands_one() {
        check_action(
            "a b // globals\nprocedure main\n    $0c[12] += 1\n",
            "Declare",
            expect![[r#"
            a b // globals
            c[]
            procedure main
                c[12] += 1
            ‹array-size›"#]],
        );
        check_action(
            "procedure p(u8 a[4]) skip\nprocedure main()\n    $0b[0] += 1\n    call p(b)\n",
            "Declare",
            expect![[r#"
                procedure p(u8 a[4]) skip
                procedure main()
                    u8 b[4]
                    b[0] += 1
                    call p(b)
            "#]],
        );
    }

    #[test]
    fn the_final_value_of_a_local_that_changes_is_a_hole() {
        check_action(
            "procedure p(int x)\n    x += $0y // note\n",
            "Declare",
            expect![[r#"
            procedure p(int x)
                local int y
                x += y // note
                delocal int y
        "#]],
        );
        check_action(
            "procedure p(int x)\n    $0y += x\n",
            "Declare",
            expect![[r#"
            procedure p(int x)
                local int y
                y += x
                delocal int y =␣
            ‹syntax›"#]],
        );
        check_action(
            "procedure p(int x)\n    $0y[1] += x\n",
            "Declare",
            expect![[r#"
            procedure p(int x)
                local int y[]
                y[1] += x
                delocal int y[] =␣
            ‹array-size›‹syntax›"#]],
        );
    }

    #[test]
    fn all_uses_decide_the_type() {
        let declared =
            |body: &str| titles(&format!("procedure main() u8 byte int m[2][3] {body}")).join("; ");
        assert_eq!(declared("$0v <=> byte"), "Declare `u8 v`");
        assert_eq!(declared("$0v <=> m[0]"), "Declare `int v[3]`");
        assert_eq!(declared("show($0v) v[1][2] += 1"), "Declare `int v[][]`");
        assert_eq!(declared("byte += size($0v) push(byte, v)"), "Declare `stack v`");
        assert_eq!(declared("$0v += 1 v[0] += 1"), "");
    }
}
