//! Moves statements to a new procedure, which gets the variables that they use as its parameters.
//!
//! ```text
//! x += y             call extracted(x, y)
//! y <=> x      →
//!                    procedure extracted(int x, int y)
//!                        x += y
//!                        y <=> x
//! ```
//!
//! Whole variables are passed, so what was an alias or a constant in the caller still is.

use super::selection::Selection;
use crate::ide::Document;
use crate::ide::actions::new_procedure::{add_procedure, fresh_name};
use janus_analysis::{Symbol, VariableId, VariableKind};
use janus_syntax::{Dialect, Edit, Fix, TextRange, clauses, line_ending};
use rustc_hash::FxHashSet;

pub(super) fn refactoring(document: &Document, selection: &Selection) -> Option<Fix> {
    let program = document.program();
    let name = fresh_name(document, "extracted");
    let (mut call, mut header) = (format!("call {name}"), format!("procedure {name}"));
    if program.dialect == Dialect::Extended {
        let variables = variables_from_outside(document, selection.range);
        let arguments: Vec<&str> = variables.iter().map(|&id| program.written_name(id)).collect();
        let parameters: Vec<String> = variables.iter().map(|&id| parameter(document, id)).collect();
        call += &format!("({})", arguments.join(", "));
        header += &format!("({})", parameters.join(", "));
    }
    let owner = program.procedure_at(selection.range.start())?;
    let invariant = document.first_clause_before(selection.range.start());
    let moved = selection.range.cover(invariant.unwrap_or(selection.range));
    // An invariant rests on the old procedure's `requires`, and may name variables that are not passed.
    let occasion = format!("called from {}", program[owner].name);
    let procedure = header + &clauses::restricted(&as_body(document, moved), program.dialect, &occasion);
    let mut edits = vec![Edit::replace(moved, call), add_procedure(document, owner, &procedure)];
    edits.sort_by_key(|edit| edit.range.start());
    Some(Fix { title: "Extract a procedure".to_owned(), edits })
}

/// In order of first use.
fn variables_from_outside(document: &Document, selection: TextRange) -> Vec<VariableId> {
    let mut seen = FxHashSet::default();
    let mut variables = Vec::new();
    for name in document.occurrences_in(selection) {
        if let Symbol::Variable(id) = name.symbol
            && !selection.contains_range(document.program()[id].range)
            && seen.insert(id)
        {
            variables.push(id);
        }
    }
    variables
}

fn parameter(document: &Document, id: VariableId) -> String {
    let (program, variable) = (document.program(), &document.program()[id]);
    let mut ty = program.written_type(id);
    // Going backwards, a local gets its size from its `delocal`, which may give another.
    if variable.kind == VariableKind::Local {
        ty.sizes.fill(None);
    }
    let qualifier = if variable.constant { "constant " } else { "" };
    format!("{qualifier}{}", program.declare(&ty, program.written_name(id)))
}

/// The lines of `range`, each after a line break and indented as in a procedure's body.
fn as_body(document: &Document, range: TextRange) -> String {
    let (old_indentation, newline) = (document.indentation(range.start()), line_ending(document.text()));
    let mut body = String::new();
    for line in document.text()[range].split(newline) {
        body += newline;
        if !line.is_empty() {
            body += "    ";
            body += line.strip_prefix(old_indentation).unwrap_or(line);
        }
    }
    body
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::testing::{check_action, check_not_offered};
    use expect_test::expect;

    #[test]
    fn the_variables_become_parameters_of_their_own_types() {
        check_action(
            "procedure p(constant u8 c, int m[], ancilla stack s)\n    local int a[2]\n    if c then\n        \
             $0m[0][1] += c + a[0] /* one\n        two */\n        assert empty(s)$0\n    fi c\n    delocal int a[2]\n",
            "Extract",
            expect![[r#"
                procedure p(constant u8 c, int m[], ancilla stack s)
                    local int a[2]
                    if c then
                        call extracted(m, c, a, s)
                    fi c
                    delocal int a[2]

                procedure extracted(int m[], constant u8 c, int a[], stack s)
                    m[0][1] += c + a[0] /* one
                    two */
                    assert empty(s)
            "#]],
        );
    }

    #[test]
    fn the_last_classic_procedure_stays_the_entry() {
        check_action(
            "x\nprocedure first\n    // Adds.\n    x += 1 procedure last $0x += 2$0\n",
            "Extract",
            expect![[r#"
                x
                procedure first
                    // Adds.
                    x += 1␣
                procedure extracted
                    x += 2

                procedure last call extracted
            "#]],
        );
    }

    #[test]
    fn the_override_comment_keeps_its_effect() {
        let text = format!("$0x += 100\n// janus: ints=8\nx += 100$0\n{}", "skip\n".repeat(8));
        check_action(
            &text,
            "Extract",
            expect![[r#"
            // janus: ints=8
            call extracted
            skip
            skip
            skip
            skip
            skip
            skip
            skip
            skip

            procedure extracted
                x += 100
                x += 100
        "#]],
        );
    }

    #[test]
    fn the_name_captures_no_call() {
        check_action(
            "procedure main() int x $0x += 1$0 if 0 then call extracted(x) fi 0",
            "Extract",
            expect![[r#"
                procedure main() int x call extracted2(x) if 0 then call extracted(x) fi 0

                procedure extracted2(int x)
                    x += 1‹undefined-procedure›"#]],
        );
    }

    #[test]
    fn a_call_of_a_missing_procedure_stays_in_its_branch() {
        check_not_offered("procedure main() if 0 then $0call missing()$0 fi 0", "Extract");
    }
}
