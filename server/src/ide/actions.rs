//! Quick fixes and refactorings for a range.

pub(crate) mod on_text;
#[cfg(test)]
pub(super) mod tests;

use super::*;
use janus_syntax::{Diagnostic, Fix};

#[derive(Debug)]
pub(crate) struct Action {
    pub fix: Fix,
    pub kind: ActionKind,
}

#[derive(Debug)]
pub(crate) enum ActionKind {
    QuickFix(Diagnostic),
    Rewrite,
    Extract,
}

/// A selection may cover any number of diagnostics, and a menu cannot.
const MOST_FIXED: usize = 30;

pub(crate) fn actions(document: &Document, range: TextRange) -> Vec<Action> {
    let touched =
        document.analysis.diagnostics.iter().filter(|diagnostic| diagnostic.range.intersect(range).is_some());
    let fixes = touched.take(MOST_FIXED).flat_map(|diagnostic| {
        let fixes = diagnostic.fixes.iter().cloned().chain(quick_fixes::definition_for(document, diagnostic));
        fixes.map(|fix| Action { fix, kind: ActionKind::QuickFix(diagnostic.clone()) })
    });
    fixes.chain(refactorings::refactorings(document, range)).collect()
}

/// Adds a procedure next to `neighbour`: after it, unless the last procedure is the entry and must stay so.
pub(super) fn add_procedure(document: &Document, neighbour: ProcedureId, header: &str, body: &str) -> Edit {
    let (program, newline) = (document.program(), janus_syntax::line_ending(document.text()));
    let (text, range) = (format!("procedure {header}{newline}{body}"), program[neighbour].range);
    let is_entry_by_position = program.dialect == Dialect::Classic
        && ["main", "main_fwd"].iter().all(|name| program.procedure_named(name).is_none());
    if is_entry_by_position {
        let start =
            document.comments_above(range.start()).first().map_or(range, SyntaxToken::text_range).start();
        return Edit::insert(start, format!("{text}{newline}{newline}"));
    }
    // A comment that ends the neighbour's last line stays there.
    let line_end = document.lines.line(document.line_number(range.end())).unwrap_or(range).end();
    let rest = document.text()[TextRange::new(range.end(), line_end)].trim_start();
    let end = if rest.is_empty() || rest.starts_with("//") || rest.starts_with(';') {
        line_end
    } else {
        range.end()
    };
    Edit::insert(end, format!("{newline}{newline}{text}{}", if end < line_end { newline } else { "" }))
}
