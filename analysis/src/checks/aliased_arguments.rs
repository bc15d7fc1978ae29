//! `aliased-arguments`: a call passes one place twice, and the callee always changes it while it reads it.
//!
//! ```text
//! procedure add(int a, int b)
//!     a += b
//! procedure main()
//!     int x
//!     call add(x, x)
//! ```
//!
//! Tested in `tests/fixtures/checks/aliased-arguments.md`.

use super::summary::{Path, Summary};
use crate::effects::Outside;
use crate::{Argument, Place, Procedure, Program};
use janus_syntax::{Code, Diagnostic};

pub(super) fn check(
    program: &Program,
    callee: &Procedure,
    summary: &Summary,
    arguments: &[Argument],
) -> Option<Diagnostic> {
    for ([a, b], statement) in &summary.conflicts {
        let (earlier, later) = if a.parameter < b.parameter { (a, b) } else { (b, a) };
        let Some(first) = earlier.parameter.argument(arguments) else { continue };
        let Some(second) = later.parameter.argument(arguments) else { continue };
        if !are_one_place((first, earlier), (second, later)) {
            continue;
        }
        let name = |Outside(position)| &program[callee.parameters[position]].name;
        let message = format!(
            "`{}` and `{}` of `{}` both refer to `{}` here, so {} would use the place that it changes, \
             and could not be undone",
            name(earlier.parameter),
            name(later.parameter),
            callee.name,
            program[first.variable].name,
            program.quote(*statement)
        );
        let error = Diagnostic::new(Code::AliasedArguments, second.range, message);
        return Some(error.with_related(*statement, "this needs two different places"));
    }
    None
}

/// Each is an argument, and a path within its parameter.
fn are_one_place((first, a): (&Place, &Path), (second, b): (&Place, &Path)) -> bool {
    if first.variable != second.variable {
        return false;
    }
    if first.same(second) && a.indices == b.indices {
        return true;
    }
    a.indices_within(first).is_some_and(|cell| b.indices_within(second) == Some(cell))
}
