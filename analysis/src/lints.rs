//! Warnings, one a file. Each has a page of tests under `tests/fixtures/lints`, named like its file.

mod chained_comparison;
mod changes;
mod compared_literal;
mod constant_loop;
mod contradiction;
mod endless_iterate;
mod impossible_delocal;
mod precedence;
mod unused;
mod wide_literal;

pub(crate) use unused::unused;

use crate::lower::{Iteration, Notes};
use crate::{Effects, Label, Program, Statement};
use changes::{Changes, Scope};
use impossible_delocal::Locals;
use janus_syntax::limits::DIAGNOSTICS;
use janus_syntax::{Code, Diagnostic};

pub(crate) fn of_expressions(program: &Program, notes: &Notes) -> Vec<Diagnostic> {
    let dialect = program.dialect;
    let grouped = notes.nested_operations.iter().flat_map(|operation| precedence::check(dialect, operation));
    let chained = notes.nested_operations.iter().filter_map(chained_comparison::check);
    let wide = notes.long_literals.iter().filter_map(|literal| wide_literal::check(dialect, literal));
    let compared = notes.compared_literals.iter().filter_map(compared_literal::check);
    grouped.chain(chained).chain(wide).chain(compared).take(DIAGNOSTICS + 1).collect()
}

pub(crate) fn of_iterations(program: &Program, iterations: &[Iteration]) -> Vec<Diagnostic> {
    let warnings = iterations.iter().filter_map(|iteration| endless_iterate::check(program, iteration));
    warnings.take(DIAGNOSTICS + 1).collect()
}

/// Assertions and `delocal` values that cannot hold, because nothing changes what they depend on.
pub(crate) fn of_assertions(program: &Program, effects: &Effects) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for procedure in program.procedures().filter(|&id| !program[id].has_errors) {
        let scope = Scope::of(program, effects, procedure);
        of_sequence(&scope, &program.written_body(procedure).statements, &mut warnings);
    }
    warnings
}

/// Returns what the statements may change, so that one walk serves every depth.
fn of_sequence(scope: &Scope, statements: &[Statement], warnings: &mut Vec<Diagnostic>) -> Changes {
    let mut all = Changes::default();
    let mut locals = Locals::default();
    for statement in statements {
        let mut changes = Changes::default();
        match statement {
            // Only an open local needs the changes of one block by themselves.
            Statement::Block(label) if locals.is_empty() => scope.add_block(*label, &mut all),
            Statement::Block(label) => scope.add_block(*label, &mut changes),
            Statement::If(parts) => {
                changes = of_sequence(scope, &parts.first, warnings);
                let otherwise = of_sequence(scope, &parts.second, warnings);
                warnings.extend(contradiction::check(scope, parts, [&changes, &otherwise]));
                changes.absorb(otherwise);
            }
            Statement::Loop(parts) => {
                changes = of_sequence(scope, &parts.first, warnings);
                let second = of_sequence(scope, &parts.second, warnings);
                constant_loop::check(scope, parts, [&changes, &second], warnings);
                changes.absorb(second);
            }
        }
        warnings.extend(locals.follow(scope, statement, &changes));
        all.absorb(changes);
    }
    all
}

fn warning_at(program: &Program, code: Code, label: Label, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(code, program.range(label), message)
}
