//! `unused`: a variable is never used, or a procedure is never called.
//!
//! ```text
//! procedure main()
//!     int spare
//!     skip
//! ```

use crate::{Access, Action, Occurrence, ProcedureId, Program, Symbol, VariableId, VariableKind};
use janus_syntax::limits::DIAGNOSTICS;
use janus_syntax::{Code, Diagnostic, Dialect, TextRange};
use rustc_hash::FxHashSet;
use typed_index_collections::{TiVec, ti_vec};

/// `found` are the diagnostics so far.
pub(crate) fn unused(program: &Program, occurrences: &[Occurrence], found: &[Diagnostic]) -> Vec<Diagnostic> {
    let (is_used, is_called) = uses(program, occurrences);
    let duplicates = duplicate_names(found);
    let mut warnings = Vec::new();
    let mut warn = |name: &str, range: TextRange, verb: &str| {
        if !name.starts_with('_') && !duplicates.contains(&range) && warnings.len() <= DIAGNOSTICS {
            warnings.push(Diagnostic::new(Code::Unused, range, format!("`{name}` is never {verb}")));
        }
    };
    for (id, variable) in program.variables.iter_enumerated() {
        let is_in_faulty_procedure = variable.owner.is_some_and(|owner| program[owner].has_errors);
        if !is_used[id]
            && program.head(id) == id
            && variable.kind != VariableKind::Temporary
            && !is_in_faulty_procedure
        {
            warn(program.written_name(id), variable.range, "used");
        }
    }
    if let Some(entry) = sole_entry(program, found) {
        for (id, procedure) in program.procedures.iter_enumerated() {
            if !is_called[id] && id != entry {
                warn(&procedure.name, procedure.name_range, "called");
            }
        }
    }
    warnings
}

fn uses(
    program: &Program,
    occurrences: &[Occurrence],
) -> (TiVec<VariableId, bool>, TiVec<ProcedureId, bool>) {
    let mut is_used = ti_vec![false; program.variables.len()];
    let mut is_called = program.table_of_procedures(false);
    for name in occurrences.iter().filter(|name| !matches!(name.access, Access::Declare | Access::Delocal)) {
        match name.symbol {
            Symbol::Variable(id) => is_used[id] = true,
            Symbol::Procedure(id) => is_called[id] = true,
            Symbol::Struct(_) | Symbol::Field(_) | Symbol::Define(_) => {}
        }
    }
    for step in &program.steps {
        // The counter of an `iterate` is used by the loop itself.
        for target in step.action.targets() {
            is_used[target.variable] = true;
        }
        // A local that begins or ends with the value of other variables checks something about those.
        if let Action::Local(declaration) = &step.action
            && !program[declaration.variable].constant
        {
            declaration.visit_reads(&mut |_, _| is_used[program.head(declaration.variable)] = true);
        }
    }
    (is_used, is_called)
}

/// The entry, if every other procedure is there to be called. Any classic procedure may be meant as an entry,
/// and so may any of a file whose own entry is empty. A misspelt call may be meant for any procedure.
fn sole_entry(program: &Program, found: &[Diagnostic]) -> Option<ProcedureId> {
    let entry = program.entry(None).ok()?;
    if program.dialect == Dialect::Classic
        || program.written_body(entry).statements.is_empty()
        || found.iter().any(|error| error.code == Code::UndefinedProcedure)
    {
        return None;
    }
    Some(entry)
}

/// Of two declarations of one name, only one can have uses.
fn duplicate_names(found: &[Diagnostic]) -> FxHashSet<TextRange> {
    let mut names = FxHashSet::default();
    for error in found {
        if matches!(error.code, Code::DuplicateVariable | Code::DuplicateProcedure) {
            names.insert(error.range);
            names.extend(error.related.iter().map(|&(first, _)| first));
        }
    }
    names
}
