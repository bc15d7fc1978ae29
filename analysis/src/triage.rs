//! Which diagnostics are shown, and which errors stop a run.

use crate::{ProcedureId, Program};
use janus_syntax::limits::DIAGNOSTICS;
use janus_syntax::{Code, Columns, Diagnostic, Lines, Parse, TextRange};
use rustc_hash::FxHashSet;

#[derive(Debug)]
pub(crate) struct BlockingError {
    /// The error stops only the runs that can reach this procedure. Without one, it stops every run.
    pub owner: Option<ProcedureId>,
    pub error: Diagnostic,
}

/// Also marks the procedures that have errors.
pub(crate) fn blocking_errors(
    program: &mut Program,
    parse: &Parse,
    found: &[Diagnostic],
) -> Vec<BlockingError> {
    let syntax_errors = parse.errors.iter().filter(|error| error.is_error());
    let mut blocking: Vec<BlockingError> =
        syntax_errors.clone().map(|error| BlockingError { owner: None, error: error.clone() }).collect();
    let has_undefined_calls = found.iter().any(|error| error.code == Code::UndefinedProcedure);
    let doubtful_calls = if has_undefined_calls { program.doubtful_calls() } else { FxHashSet::default() };

    for error in found.iter().filter(|error| error.is_error()) {
        if error.code == Code::UndefinedProcedure && doubtful_calls.contains(&error.range) {
            continue;
        }
        let offset = blamed_range(error).start();
        // What uses a faulty type or definition has no error of its own, and could be in any procedure.
        let concerns_all = error.code == Code::SourceLimit && !program.structs().is_empty()
            || error.code == Code::UndefinedType
            || program.is_in_definition(offset);
        let owner = if concerns_all { None } else { program.procedure_at(offset) };
        let is_first = owner.is_none_or(|id| !program[id].has_errors);
        if is_first || blocking.len() < DIAGNOSTICS {
            blocking.push(BlockingError { owner, error: error.clone() });
        }
        if let Some(id) = owner {
            program.procedures[id].has_errors = true;
        }
    }
    for error in syntax_errors {
        if let Some(id) = program.procedure_at(error.range.start()) {
            program.procedures[id].has_errors = true;
        }
    }
    blocking
}

/// A duplicate makes calls of the first procedure ambiguous, so it counts against that one.
fn blamed_range(error: &Diagnostic) -> TextRange {
    match error.related.first() {
        Some(&(first_definition, _)) if error.code == Code::DuplicateProcedure => first_definition,
        _ => error.range,
    }
}

/// Drops what follows from a syntax error: errors on its line or about a declaration there, and errors in a
/// procedure that was cut off at a limit.
pub(crate) fn drop_echoes(program: &Program, parse: &Parse, diagnostics: &mut Vec<Diagnostic>) {
    if diagnostics.is_empty() || !parse.has_errors() {
        return;
    }
    if parse.is_unsupported() {
        return diagnostics.clear();
    }
    let lines = Lines::new(&program.source);
    let line = |range: TextRange| lines.position(range.start(), Columns::Utf8).line;
    let mut misread_lines = FxHashSet::default();
    let mut cut_procedures = FxHashSet::default();
    for error in &parse.errors {
        // A `;` leaves its line understood. If an error there were hidden, removing the `;` would seem to cause it.
        if &program.source[error.range] == ";" && error.code == Code::OtherDialect {
            continue;
        }
        if matches!(error.code, Code::Syntax | Code::OtherDialect | Code::Unsupported | Code::SourceLimit) {
            misread_lines.insert(line(error.range));
        }
        if error.code == Code::SourceLimit {
            cut_procedures.insert(program.procedure_at(error.range.start()));
        }
    }
    diagnostics.retain(|diagnostic| {
        let mut ranges = diagnostic.related.iter().map(|&(range, _)| range).chain([diagnostic.range]);
        !cut_procedures.contains(&program.procedure_at(diagnostic.range.start()))
            && !ranges.any(|range| misread_lines.contains(&line(range)))
    });
}

/// Sorts by position. Past the limit, errors are kept before warnings.
pub(crate) fn within_limit(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.range.start()));
    // The leaves of a struct, and the names of a list, may each find the same mistake.
    diagnostics.dedup();
    let first_dropped = diagnostics.get(DIAGNOSTICS).map(|diagnostic| diagnostic.range);
    diagnostics.truncate(DIAGNOSTICS);
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    if let Some(range) = first_dropped {
        let message = format!("too many problems: the limit is {DIAGNOSTICS}, and the rest are not shown");
        diagnostics.push(Diagnostic::new(Code::TooManyDiagnostics, range, message));
    }
    diagnostics
}
