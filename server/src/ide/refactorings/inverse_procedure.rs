//! On the header of `p`, adds a procedure whose `call` does what `uncall p` does.
//!
//! ```text
//! procedure p            procedure p_inverse
//!     x += 1       →         uncall q
//!     call q                 x -= 1
//! ```

use crate::ide::Document;
use crate::ide::actions::new_procedure::{add_procedure, fresh_name};
use janus_analysis::{ProcedureId, Role, invert_procedure};
use janus_syntax::{Fix, TextRange, TextSize, clauses, line_ending};

pub(super) fn refactoring(document: &Document, id: ProcedureId, cursor: TextSize) -> Option<Fix> {
    let (procedure, node) = (&document.program()[id], document.procedure_node(id)?);
    let header = TextRange::new(procedure.range.start(), document.header_end(id));
    if !header.contains_inclusive(cursor) || procedure.role() != Role::Ordinary || node.body().is_none() {
        return None;
    }
    let name = fresh_name(document, &format!("{}_inverse", procedure.name));
    let rest = invert_procedure(&document.analysis, &node).ok()?;
    let edit = add_procedure(
        document,
        id,
        &format!("{}procedure {name}{}", inverse_contract(document, id), rest.trim_end()),
    );
    Some(Fix { title: "Write out the inverse procedure".to_owned(), edits: vec![edit] })
}

/// The lines above the new procedure: what the clauses of the old one, or its former clauses, now mean.
fn inverse_contract(document: &Document, id: ProcedureId) -> String {
    let start = document.program()[id].range.start();
    let above =
        TextRange::new(document.code_before(start).map_or(0.into(), |code| code.text_range().end()), start);
    let mut lines = String::new();
    for (_, range) in document.analysis.parse.tokens(above) {
        let text = document.text()[range].trim_end();
        if clauses::statement(text).is_some() || clauses::former_clause(text).is_some() {
            lines += text;
            lines += line_ending(document.text());
        }
    }
    clauses::inverted(&lines, document.program().dialect)
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::testing::{check_action, check_not_offered};
    use expect_test::expect;

    #[test]
    fn calls_become_uncalls() {
        check_action(
            "call p\n\nprocedure $0p\n    x += 1 // first\n    call q\n\nprocedure q\n    skip\n",
            "Write out",
            expect![[r#"
                call p

                procedure p
                    x += 1 // first
                    call q

                procedure p_inverse
                    uncall q
                    x -= 1 // first

                procedure q
                    skip
            "#]],
        );
    }

    #[test]
    fn a_size_is_asserted_at_the_end() {
        check_action(
            "procedure $0p(int n, int a[n], ancilla int t)\n    n += 1\n",
            "Write out",
            expect![[r#"
                procedure p(int n, int a[n], ancilla int t)
                    n += 1

                procedure p_inverse(int n, int a[], ancilla int t)
                    n -= 1
                    assert size(a) = n
            "#]],
        );
    }

    #[test]
    fn main_and_a_procedure_that_reads_have_none() {
        check_not_offered("procedure $0main() int x x += 1", "Write out");
        check_not_offered("x procedure $0p read x", "Write out");
    }
}
