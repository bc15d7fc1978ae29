//! The name and the place of a procedure that an action adds.

use crate::ide::Document;
use janus_analysis::ProcedureId;
use janus_syntax::{Code, Dialect, Edit, SyntaxToken, TextRange, line_ending};

/// `wanted`, with a number if a procedure or a call has that name already.
pub(in crate::ide) fn fresh_name(document: &Document, wanted: &str) -> String {
    let is_taken = |name: &str| {
        let mut diagnostics = document.analysis.diagnostics.iter();
        document.program().procedure_named(name).is_some()
            || diagnostics
                .any(|error| error.code == Code::UndefinedProcedure && document.text()[error.range] == *name)
    };
    let (mut name, mut number) = (wanted.to_owned(), 1);
    while is_taken(&name) {
        number += 1;
        name = format!("{wanted}{number}");
    }
    name
}

/// Adds the text of a procedure after `neighbour`; or before it, if the last procedure is the entry and must
/// stay so.
pub(in crate::ide) fn add_procedure(document: &Document, neighbour: ProcedureId, procedure: &str) -> Edit {
    let program = document.program();
    let is_entry_by_position = program.dialect == Dialect::Classic
        && ["main", "main_fwd"].iter().all(|name| program.procedure_named(name).is_none());
    if is_entry_by_position {
        insert_before(document, program[neighbour].range, procedure)
    } else {
        insert_after(document, program[neighbour].range, procedure)
    }
}

/// The comments above the neighbour stay with it, unless other code starts its line.
fn insert_before(document: &Document, neighbour: TextRange, procedure: &str) -> Edit {
    let neighbour = document.first_clause_before(neighbour.start()).unwrap_or(neighbour);
    let (start, newline) = (neighbour.start(), line_ending(document.text()));
    let before = TextRange::new(document.line_at(start).start(), start);
    if !document.text()[before].trim().is_empty() {
        return Edit::insert(start, format!("{newline}{procedure}{newline}{newline}"));
    }
    let first = document.comments_above(start).first().map_or(neighbour, SyntaxToken::text_range);
    Edit::insert(first.start(), format!("{procedure}{newline}{newline}"))
}

/// A comment that ends the neighbour's last line stays there.
fn insert_after(document: &Document, neighbour: TextRange, procedure: &str) -> Edit {
    let newline = line_ending(document.text());
    let line_end = document.line_at(neighbour.end()).end();
    let rest = document.text()[TextRange::new(neighbour.end(), line_end)].trim_start();
    let is_plain_comment =
        rest.starts_with(['/', ';']) && !rest.starts_with("/*") && document.clause_at(line_end).is_none();
    if rest.is_empty() || is_plain_comment {
        Edit::insert(line_end, format!("{newline}{newline}{procedure}"))
    } else {
        Edit::insert(neighbour.end(), format!("{newline}{newline}{procedure}{newline}"))
    }
}
