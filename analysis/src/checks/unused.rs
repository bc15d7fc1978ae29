//! Names that are declared and never used.

use crate::*;
use janus_syntax::Dialect;

pub(crate) fn unused(program: &Program, occurrences: &[Occurrence], diagnostics: &mut Vec<Diagnostic>) {
    let mut used_variables = vec![false; program.variables.len()];
    let mut used_procedures = vec![false; program.procedures.len()];
    for occurrence in
        occurrences.iter().filter(|name| !matches!(name.access, Access::Declare | Access::Delocal))
    {
        match occurrence.symbol {
            Symbol::Variable(id) => used_variables[id.index()] = true,
            Symbol::Procedure(id) => used_procedures[id.index()] = true,
        }
    }
    for action in program.steps.iter().map(|step| &step.action) {
        // The counter of an `iterate` is used by the loop itself.
        action.targets().for_each(|target| used_variables[target.variable.index()] = true);
        // A local that begins or ends with the value of other variables checks something about those.
        if let Action::Local(declaration) = action
            && !program[declaration.variable].constant
        {
            declaration.visit(&mut |_, _| used_variables[declaration.variable.index()] = true);
        }
    }
    // A misspelt call may be meant for any procedure.
    let all_calls_known = diagnostics.iter().all(|error| error.code != Code::UndefinedProcedure);
    // Any classic procedure may be meant as an entry, and so may any of a file that has no entry of its own.
    let entry = program.entry(None).ok().filter(|&entry| {
        let has_statements = !program.body(entry, false).statements.is_empty();
        program.dialect != Dialect::Classic && has_statements && all_calls_known
    });

    let duplicates: rustc_hash::FxHashSet<TextRange> = diagnostics
        .iter()
        .filter(|error| matches!(error.code, Code::DuplicateVariable | Code::DuplicateProcedure))
        .flat_map(|error| error.related.iter().map(|first| first.0).chain([error.range]))
        .collect();
    let variables = program.variables.iter().zip(used_variables).filter(|(variable, used)| {
        let in_faulty_procedure = variable.owner.is_some_and(|owner| program[owner].has_errors);
        !used && variable.kind != VariableKind::Temporary && !in_faulty_procedure
    });
    let procedures =
        program.procedures().filter(|&id| !used_procedures[id.index()] && entry.is_some_and(|e| e != id));
    let names = variables
        .map(|(variable, _)| (&variable.name, variable.range, "used"))
        .chain(procedures.map(|id| (&program[id].name, program[id].name_range, "called")))
        .filter(|(name, range, _)| !name.starts_with('_') && !duplicates.contains(range));
    for (name, range, verb) in names.take(janus_syntax::limits::DIAGNOSTICS + 1) {
        diagnostics.push(Diagnostic::new(Code::Unused, range, format!("`{name}` is never {verb}")));
    }
}
