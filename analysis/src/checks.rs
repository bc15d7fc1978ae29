//! Errors that only the whole program shows, one a file. Each reports only what is certain.

mod aliased_arguments;
mod constant_argument;
mod own_index;
mod summary;

pub(crate) use own_index::own_index;

use crate::Program;
use janus_syntax::{Diagnostic, Dialect};

/// Calls that must fail. What happens only in some branch of the callee is left to the run.
pub(crate) fn of_calls(program: &Program) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    if program.dialect != Dialect::Extended {
        return errors;
    }
    let summaries = summary::of_procedures(program);
    for (callee, arguments) in program.calls() {
        let (procedure, summary) = (&program[callee], &summaries[callee]);
        let error = constant_argument::check(program, procedure, summary, arguments)
            .or_else(|| aliased_arguments::check(program, procedure, summary, arguments));
        errors.extend(error);
    }
    errors
}
