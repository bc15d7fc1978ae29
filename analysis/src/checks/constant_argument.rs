//! `constant-changed`: a call passes a constant that the callee always changes.
//!
//! ```text
//! procedure bump(int x)
//!     x += 1
//! procedure main()
//!     constant int c = 1
//!     call bump(c)
//! ```
//!
//! Tested in `tests/fixtures/checks/constant-argument.md`.

use super::summary::Summary;
use crate::{Argument, Procedure, Program};
use janus_syntax::{Code, Diagnostic};

pub(super) fn check(
    program: &Program,
    callee: &Procedure,
    summary: &Summary,
    arguments: &[Argument],
) -> Option<Diagnostic> {
    for &(parameter, statement) in &summary.changes {
        let Some(place) = parameter.argument(arguments) else { continue };
        let variable = &program[place.variable];
        if variable.constant {
            let message = format!(
                "`{}` is a constant, but `{}` changes this argument",
                program.written_name(place.variable),
                callee.name
            );
            let error = Diagnostic::new(Code::ConstantChanged, place.range, message);
            return Some(error.with_related(statement, "changed here"));
        }
    }
    None
}
